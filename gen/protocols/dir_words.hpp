// The words of the directory's table: what rtl_templates/bank/atomesh_bank.v works out, and can be
// told to do.
#pragma once

#include "gen/table/table.hpp"

// NOLINTBEGIN(readability-identifier-naming): a table reads best in the protocol's own names.
namespace atomesh::gen::dir {

inline constexpr State I{"I", "no cache is listed"};
inline constexpr State S{"S", "the listed caches may have it in S"};
inline constexpr State M{"M", "the one listed cache owns it: in E, in M, or evicted"};
inline constexpr State SM_R{"SM_R", "awaiting the sharers' replies, for a writer"};
inline constexpr State MS_R{"MS_R", "awaiting the owner's reply, for a reader"};
inline constexpr State MM_R{"MM_R", "awaiting the owner's reply, for a writer"};

inline constexpr Event GetS{"GetS", "a cache wants to read"};
inline constexpr Event GetX{"GetX", "a cache wants to write"};
inline constexpr Event Upgrade{"Upgrade", "a sharer wants to write, if it still is one"};
inline constexpr Event Put{"Put", "a cache writes a line back and gives it up"};
inline constexpr Event PutSticky{"PutSticky", "a cache writes a line back and stays its owner"};
inline constexpr Event LogRead{"LogRead", "a cache reads a line of its log"};
inline constexpr Event LogWrite{"LogWrite", "a cache writes a line of its log"};
inline constexpr Event Replies{"Replies", "every invalidation has had its reply"};
inline constexpr Event Unknown{"Unknown", "any other pktid"};

inline constexpr Fact listed{"listed", "the entry lists the requester"};
inline constexpr Fact others{"others", "it lists another cache; an Ack strikes its sender"};
inline constexpr Fact refused{"refused", "a cache did not acknowledge"};

namespace list {
inline constexpr Action Add{"list", "Add", "list the requester too"};
inline constexpr Action Only{"list", "Only", "list the requester alone"};
inline constexpr Action Remove{"list", "Remove", "strike the requester"};
}  // namespace list

namespace fanout {
inline constexpr Action ReadOnly{"fanout", "ReadOnly", "send the others a read-only invalidation"};
inline constexpr Action Full{"fanout", "Full", "send the others a full invalidation"};
}  // namespace fanout

namespace memory {
inline constexpr Action Read{"memory", "Read", "read the line for the answer"};
inline constexpr Action Write{"memory", "Write", "write the command's line"};
}  // namespace memory

namespace answer {
inline constexpr Action Done{"answer", "Done", "acknowledge a write"};
inline constexpr Action Data{"answer", "Data", "the line, not to be cached"};
inline constexpr Action GrantS{"answer", "GrantS", "the line, in S"};
inline constexpr Action GrantE{"answer", "GrantE", "the line, in E"};
inline constexpr Action GrantM{"answer", "GrantM", "the line, in M"};
inline constexpr Action Refusal{"answer", "Refusal", "pass on the refusal"};
inline constexpr Action Retry{"answer", "Retry", "nothing was done"};
}  // namespace answer

inline Vocabulary vocabulary() {
  return {
      // An entry stores two bits of a state's code, so the stable states come first.
      .states = {I, S, M, SM_R, MS_R, MM_R},
      .events = {GetS, GetX, Upgrade, Put, PutSticky, LogRead, LogWrite, Replies, Unknown},
      .facts = {listed, others, refused},
      .actions = {list::Add, list::Only, list::Remove, fanout::ReadOnly, fanout::Full, memory::Read,
                  memory::Write, answer::Done, answer::Data, answer::GrantS, answer::GrantE,
                  answer::GrantM, answer::Refusal, answer::Retry},
  };
}

}  // namespace atomesh::gen::dir
// NOLINTEND(readability-identifier-naming)
