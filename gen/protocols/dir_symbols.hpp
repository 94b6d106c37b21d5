// The words of the directory's table: what rtl_templates/directory/atomesh_directory.v works out,
// and can be told to do.
#pragma once

#include "gen/table/table.hpp"

// NOLINTBEGIN(readability-identifier-naming): a table reads best in the protocol's own names.
namespace atomesh::gen::dir {

// An entry stores two bits of a state's code, so the stable states have the low codes. Code 0 is
// what reset leaves.
inline constexpr State I{"I", 0, "no cache is listed"};
inline constexpr State S{"S", 1, "the listed caches may have it in S"};
inline constexpr State M{"M", 2, "the one listed cache owns it: in E, in M, or evicted"};
inline constexpr State L{"L", 3, "locked for the commit of the one listed cache"};
inline constexpr State SM_R{"SM_R", 6, "awaiting the sharers' replies, for a writer"};
inline constexpr State MS_R{"MS_R", 4, "awaiting the owner's reply, for a reader"};
inline constexpr State MM_R{"MM_R", 5, "awaiting the owner's reply, for a writer"};
inline constexpr State SL_R{"SL_R", 7, "awaiting the sharers' replies, for a commit"};

inline constexpr State V{"V", 0, "nobody owns it, and the listed caches may have a copy"};
inline constexpr State T{"T", 1, "the one listed cache's transaction owns it"};
inline constexpr State TW{"TW", 2, "the same, and requests may be waiting for it"};
inline constexpr State VS_R{"VS_R", 3, "awaiting the sharers' replies, for a store"};
inline constexpr State VA_R{"VA_R", 4, "awaiting the sharers' replies, for an atomic"};
inline constexpr State VC_R{"VC_R", 5, "awaiting the sharers' replies, for a store-conditional"};
inline constexpr State VT_R{"VT_R", 6, "awaiting the sharers' replies, for a transaction"};

inline constexpr Event GetS{"GetS", "a cache wants to read"};
inline constexpr Event GetX{"GetX", "a cache wants to write"};
inline constexpr Event Upgrade{"Upgrade", "a sharer wants to write, if it still is one"};
inline constexpr Event Put{"Put", "a cache writes a line back and gives it up"};
inline constexpr Event PutSticky{"PutSticky", "a cache writes a line back and stays its owner"};
inline constexpr Event Store{"Store", "a cache writes through"};
inline constexpr Event Atomic{"Atomic", "a cache sends a swap, a cas or a fetchadd"};
inline constexpr Event Conditional{"Conditional", "a cache sends a store-conditional"};
inline constexpr Event Take{"Take", "a transaction wants to own the line"};
inline constexpr Event Mark{"Mark", "a transaction wants to commit a write to the line"};
inline constexpr Event Commit{"Commit", "a transaction writes the line and gives it up"};
inline constexpr Event Release{"Release", "a transaction gives the line up unchanged"};
inline constexpr Event Victim{"Victim", "this waiting Take is the youngest in a cycle"};
inline constexpr Event LogRead{"LogRead", "a cache reads a line of its log"};
inline constexpr Event LogWrite{"LogWrite", "a cache writes a line of its log"};
inline constexpr Event Fetch{"Fetch", "an instruction cache reads a line"};
inline constexpr Event Recalled{"Recalled", "every Recall has had its reply"};
inline constexpr Event Replies{"Replies", "every invalidation has had its reply"};
inline constexpr Event Unknown{"Unknown", "any other pktid"};

inline constexpr Predicate listed{"listed", "the entry lists the requester"};
inline constexpr Predicate others{"others", "it lists another cache; an Ack strikes its sender"};
inline constexpr Predicate refused{"refused", "a cache did not acknowledge"};
inline constexpr Predicate woken{"woken",
                                 "the command has waited for the line, and others may too"};

namespace list {
inline constexpr Action Add{"list", "Add", "list the requester too"};
inline constexpr Action Only{"list", "Only", "list the requester alone"};
inline constexpr Action Remove{"list", "Remove", "strike the requester"};
}  // namespace list

namespace fanout {
inline constexpr Action ReadOnly{"fanout", "ReadOnly", "send the others a read-only invalidation"};
inline constexpr Action Full{"fanout", "Full", "send the others a full invalidation"};
inline constexpr Action Recall{"fanout", "Recall", "ask every listed cache for its data"};
}  // namespace fanout

namespace memory {
inline constexpr Action Read{"memory", "Read", "read the line for the answer"};
inline constexpr Action Write{"memory", "Write", "write the command's words"};
inline constexpr Action Modify{"memory", "Modify", "read the word, and apply the atomic to it"};
}  // namespace memory

namespace queue {
inline constexpr Action Park{"queue", "Park",
                             "put the command aside; for a Take, look for a cycle"};
inline constexpr Action Wake{"queue", "Wake",
                             "serve the line's waiters, oldest first, up to a Take"};
}  // namespace queue

namespace response {
inline constexpr Action Done{"response", "Done", "acknowledge a write"};
inline constexpr Action Data{"response", "Data", "the line, not to be cached"};
inline constexpr Action GrantS{"response", "GrantS", "the line, in S"};
inline constexpr Action GrantE{"response", "GrantE", "the line, in E"};
inline constexpr Action GrantM{"response", "GrantM", "the line, in M"};
inline constexpr Action GrantT{"response", "GrantT", "the line, newly owned"};
inline constexpr Action Old{"response", "Old", "the word as it was"};
inline constexpr Action Success{"response", "Success", "the word 0"};
inline constexpr Action Failure{"response", "Failure", "the word 1"};
inline constexpr Action Cycle{"response", "Cycle", "refuse, to break a cycle"};
inline constexpr Action Refusal{"response", "Refusal", "pass on the refusal"};
inline constexpr Action Retry{"response", "Retry", "nothing was done"};
}  // namespace response

// clang-format off
inline Vocabulary vocabulary() {
  return {
    .states = {I, S, M, SM_R, MS_R, MM_R, V, T, TW, VS_R, VA_R, VC_R, VT_R, L, SL_R},
    .events = {GetS, GetX, Upgrade, Put, PutSticky, LogRead, LogWrite, Replies, Unknown, Store,
               Atomic, Conditional, Take, Commit, Release, Victim, Mark, Fetch, Recalled},
    .predicates = {listed, others, refused, woken},
    .actions = {
      list::Add, list::Only, list::Remove,
      fanout::ReadOnly, fanout::Full, fanout::Recall,
      memory::Read, memory::Write, memory::Modify,
      queue::Park, queue::Wake,
      response::Done, response::Data, response::GrantS, response::GrantE, response::GrantM, response::Refusal,
      response::Retry, response::GrantT, response::Old, response::Success, response::Failure, response::Cycle},
  };
}
// clang-format on

}  // namespace atomesh::gen::dir
// NOLINTEND(readability-identifier-naming)
