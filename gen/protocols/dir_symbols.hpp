// The symbols of the directory's table: the events and predicates that
// rtl_templates/directory/atomesh_bank_decide.v presents, and the actions that the bank performs.
#pragma once

#include "gen/table/table.hpp"

// NOLINTBEGIN(readability-identifier-naming): a table reads best in the protocol's own names.
namespace atomesh::gen::dir {

inline constexpr Event GetS{"GetS", "a cache requests the line for reading"};
inline constexpr Event GetX{"GetX", "a cache requests the line for writing"};
inline constexpr Event Upgrade{"Upgrade", "as GetX, but only if the cache is still a sharer"};
inline constexpr Event Put{"Put", "a cache writes a line back and gives it up"};
inline constexpr Event PutSticky{"PutSticky", "a cache writes a line back and stays its owner"};
inline constexpr Event Store{"Store", "a cache writes a store through to memory"};
inline constexpr Event Atomic{"Atomic", "a cache sends a swap, a cas or a fetchadd"};
inline constexpr Event Conditional{"Conditional", "a cache sends a store-conditional"};
inline constexpr Event Take{"Take", "a transaction requests ownership of the line"};
inline constexpr Event Mark{"Mark", "a committing transaction asks to lock a line that it wrote"};
inline constexpr Event Commit{"Commit", "a transaction writes the line to memory and releases it"};
inline constexpr Event Release{"Release", "a transaction releases the line unchanged"};
inline constexpr Event Victim{"Victim", "this waiting Take is the youngest in a deadlock cycle"};
inline constexpr Event LogRead{"LogRead", "a cache reads a line of its log"};
inline constexpr Event LogWrite{"LogWrite", "a cache writes a line of its log"};
inline constexpr Event Fetch{"Fetch", "an instruction cache reads a line"};
inline constexpr Event Recalled{"Recalled", "all snoop responses to a Recall have arrived"};
inline constexpr Event Replies{"Replies", "all snoop responses to an invalidation have arrived"};
inline constexpr Event Unknown{"Unknown", "a command with any other pktid"};

inline constexpr Predicate is_sharer{"is_sharer", "the requester is a sharer"};
inline constexpr Predicate others{"others", "another cache is a sharer; an Ack removes its sender"};
inline constexpr Predicate refused{"refused", "a snoop response was not an acknowledgement"};
inline constexpr Predicate woken{"woken",
                                 "the command comes from the wait queue, where others may remain"};

namespace sharers {
inline constexpr Action Add{"sharers", "Add", "add the requester to the sharers"};
inline constexpr Action Only{"sharers", "Only", "make the requester the only sharer"};
inline constexpr Action Remove{"sharers", "Remove", "remove the requester from the sharers"};
}  // namespace sharers

namespace fanout {
inline constexpr Action ReadOnly{"fanout", "ReadOnly",
                                 "send the other sharers a read-only invalidation"};
inline constexpr Action Full{"fanout", "Full", "send the other sharers a full invalidation"};
inline constexpr Action Recall{"fanout", "Recall", "ask every sharer for its dirty data"};
}  // namespace fanout

namespace memory {
inline constexpr Action Read{"memory", "Read", "read the line for the response"};
inline constexpr Action Write{"memory", "Write", "write the command's data"};
inline constexpr Action Modify{"memory", "Modify", "read the word, and apply the atomic to it"};
}  // namespace memory

namespace queue {
inline constexpr Action Park{"queue", "Park",
                             "put the command in the wait queue; for a Take, check for deadlock"};
inline constexpr Action Wake{"queue", "Wake",
                             "serve the line's waiting commands, oldest first, up to a Take"};
}  // namespace queue

namespace response {
inline constexpr Action Done{"response", "Done", "acknowledge the command"};
inline constexpr Action Data{"response", "Data", "send the line, with no coherence state"};
inline constexpr Action GrantS{"response", "GrantS", "grant the line in S"};
inline constexpr Action GrantE{"response", "GrantE", "grant the line in E"};
inline constexpr Action GrantM{"response", "GrantM", "grant the line in M"};
inline constexpr Action GrantT{"response", "GrantT",
                               "grant the line to the transaction, its new owner"};
inline constexpr Action Old{"response", "Old", "send the word's value before the atomic"};
inline constexpr Action Success{"response", "Success", "send 0: the store-conditional succeeded"};
inline constexpr Action Failure{"response", "Failure", "send 1: the store-conditional failed"};
inline constexpr Action Cycle{"response", "Cycle", "refuse the request, to break a deadlock"};
inline constexpr Action Refusal{"response", "Refusal", "forward a sharer's refusal"};
inline constexpr Action Retry{"response", "Retry",
                              "the command had no effect, and may be sent again"};
}  // namespace response

// clang-format off
inline ProtocolSymbols symbols() {
  return {
    .events = {GetS, GetX, Upgrade, Put, PutSticky, LogRead, LogWrite, Replies, Unknown, Store,
               Atomic, Conditional, Take, Commit, Release, Victim, Mark, Fetch, Recalled},
    .predicates = {is_sharer, others, refused, woken},
    .actions = {
      sharers::Add, sharers::Only, sharers::Remove,
      fanout::ReadOnly, fanout::Full, fanout::Recall,
      memory::Read, memory::Write, memory::Modify,
      queue::Park, queue::Wake,
      response::Done, response::Data, response::GrantS, response::GrantE, response::GrantM,
      response::Refusal, response::Retry, response::GrantT, response::Old, response::Success,
      response::Failure, response::Cycle},
  };
}
// clang-format on

}  // namespace atomesh::gen::dir
// NOLINTEND(readability-identifier-naming)
