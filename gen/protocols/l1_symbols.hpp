// The words of the L1's table: what the cache of rtl_templates/l1 works out, and can be told to do.
#pragma once

#include "gen/table/table.hpp"

// NOLINTBEGIN(readability-identifier-naming): a table reads best in the protocol's own names.
namespace atomesh::gen::l1 {

// A tag stores the low two bits of a state's code.
inline constexpr State I{"I", 0, "not in the cache"};
inline constexpr State S{"S", 1, "clean, and others may have it"};
inline constexpr State E{"E", 2, "clean, and nobody else has it"};
inline constexpr State M{"M", 3, "dirty, and nobody else has it"};
inline constexpr State MI_A{"MI_A", 4, "in the write-back buffer, awaiting the bank's Ack"};
inline constexpr State T{"T", 5,
                         "touched by the transaction: a shared copy with R, or in the buffer"};
inline constexpr State ME_A{"ME_A", 6, "written back and kept, awaiting the bank's Ack"};
inline constexpr State V{"V", 1, "valid: the same as memory, unless it has W"};

inline constexpr Event Load{"Load", "the core reads"};
inline constexpr Event Store{"Store", "the core or the write buffer writes; atomics too"};
inline constexpr Event Replace{"Replace", "a miss needs this line's slot"};
inline constexpr Event Downgrade{"Downgrade", "a read-only invalidation: another cache reads"};
inline constexpr Event Inval{"Inval", "a full invalidation: another cache writes"};
inline constexpr Event Recall{"Recall", "an instruction cache reads the line"};
inline constexpr Event Locate{"Locate", "a bank asks which line this cache waits for"};
inline constexpr Event Preempt{"Preempt", "serial mode has waited long enough"};
inline constexpr Event GrantS{"GrantS", "the line arrives, shared"};
inline constexpr Event GrantE{"GrantE", "the line arrives, and nobody else has it"};
inline constexpr Event GrantM{"GrantM", "the line arrives for a store"};
inline constexpr Event GrantT{"GrantT", "the line arrives, and the transaction now owns it"};
inline constexpr Event Cycle{"Cycle", "the miss is refused, to break a cycle"};
inline constexpr Event Nack{"Nack", "the miss is refused by a transaction that wrote the line"};
inline constexpr Event NackOverflow{"NackOverflow", "the miss is refused through an Ov bit"};
inline constexpr Event Retry{"Retry", "the miss had no effect, and may be tried again"};
inline constexpr Event PutAck{"PutAck", "the bank has taken the write-back"};
inline constexpr Event Undo{"Undo", "rollback has reached this line's entry"};
inline constexpr Event Publish{"Publish", "commit has reached this line's entry"};
inline constexpr Event Lock{"Lock", "a commit that may yet fail has reached this line's entry"};

inline constexpr Predicate can_miss{"can_miss",
                                    "no miss is under way, and the victim has a way out"};
inline constexpr Predicate missing{"missing", "a miss is under way"};
inline constexpr Predicate acked{"acked", "the bank has performed this store"};
inline constexpr Predicate bufferable{"bufferable", "a plain store that may use the write buffer"};
inline constexpr Predicate conditional{"conditional", "a store-conditional, with its reservation"};
inline constexpr Predicate in_tx{"in_tx", "the core is in a transaction that can still abort"};
inline constexpr Predicate read{"read", "R: the transaction has read the line, or taken it"};
inline constexpr Predicate written{
    "written", "W: the transaction has logged and written the line; to a store, at this level"};
inline constexpr Predicate overflowed{"overflowed", "Ov: a line with R or W has left this set"};
inline constexpr Predicate log_full{
    "log_full", "the log, or what takes its place, has no room for another line"};
inline constexpr Predicate log_ready{"log_ready", "the log has room for an entry on chip"};

// With a transactional cache.
inline constexpr Predicate unplaced{
    "unplaced", "the transaction's line is not in it, and no miss can bring it"};
inline constexpr Predicate vacant{"vacant", "it has an empty entry"};

// A policy's verdicts.
inline constexpr Predicate holder_wins{"holder_wins", "this cache wins the conflict"};
inline constexpr Predicate gives_up{"gives_up",
                                    "the refused transaction aborts, instead of asking again"};
inline constexpr Predicate line_held{"line_held",
                                     "the line is kept for another core, which has won it"};

// Within an open transaction.
inline constexpr Predicate outer_wrote{"outer_wrote", "an ancestor has written the line"};
inline constexpr Predicate outer_overflowed{"outer_overflowed", "an ancestor has Ov in this set"};

// With instruction caches.
inline constexpr Predicate tentative{
    "tentative", "the transaction has written the line, or an Ov bit may hide that"};
inline constexpr Predicate own_fetch{"own_fetch", "it is this core that fetches"};

namespace access {
inline constexpr Action Perform{"access", "Perform", "read or write the word now"};
inline constexpr Action Buffer{"access", "Buffer", "put the store in the write buffer"};
inline constexpr Action Send{"access", "Send", "have the bank perform the store"};
inline constexpr Action Complete{"access", "Complete", "answer it, with no copy to update"};
inline constexpr Action Refuse{"access", "Refuse", "answer it with `error:open`"};
}  // namespace access

namespace miss {
inline constexpr Action GetS{"miss", "GetS", "ask for the line, to read"};
inline constexpr Action GetX{"miss", "GetX", "ask for the line, to write"};
inline constexpr Action Upgrade{"miss", "Upgrade",
                                "the same, unless the shared copy is lost first"};
inline constexpr Action Take{"miss", "Take", "ask for the line, for the transaction alone"};
inline constexpr Action Granted{"miss", "Granted", "end the miss; its access is looked up next"};
inline constexpr Action Refused{"miss", "Refused",
                                "end the miss; the time until it succeeds is stall"};
inline constexpr Action Ended{"miss", "Ended", "end the miss"};
inline constexpr Action Vacate{"miss", "Vacate", "only evict an entry of the transactional cache"};
}  // namespace miss

namespace line {
inline constexpr Action Put{"line", "Put", "write it back, and give it up"};
inline constexpr Action PutSticky{"line", "PutSticky", "write it back, and stay its owner"};
inline constexpr Action Supply{"line", "Supply", "send it with the reply"};
inline constexpr Action SupplyBuffered{"line", "SupplyBuffered",
                                       "the same, from the write-back buffer"};
inline constexpr Action Log{"line", "Log", "give it an entry in the log, or a second copy"};
inline constexpr Action Restore{"line", "Restore", "pop its old words from the undo log"};
inline constexpr Action Commit{"line", "Commit", "write it to memory, and give up owning it"};
inline constexpr Action Release{"line", "Release", "give up owning it"};
inline constexpr Action Mark{"line", "Mark",
                             "have its bank lock it, and invalidate the other copies"};
inline constexpr Action Move{"line", "Move", "move it into the transactional cache"};
}  // namespace line

namespace snoop_rsp {
inline constexpr Action Ack{"snoop_rsp", "Ack", "this cache has no copy any more"};
inline constexpr Action AckShared{"snoop_rsp", "AckShared", "this cache keeps a shared copy"};
inline constexpr Action Nack{"snoop_rsp", "Nack", "refuse"};
inline constexpr Action NackOverflow{"snoop_rsp", "NackOverflow", "refuse, because of Ov"};
inline constexpr Action Retry{"snoop_rsp", "Retry", "not yet: the requester should ask again"};
inline constexpr Action Waiting{"snoop_rsp", "Waiting", "name the line of the miss"};
}  // namespace snoop_rsp

namespace rw_bits {
inline constexpr Action Read{"rw_bits", "Read", "set R"};
inline constexpr Action Written{"rw_bits", "Written", "set W"};
inline constexpr Action Overflow{"rw_bits", "Overflow", "clear R and W, and set the set's Ov"};
inline constexpr Action Clear{"rw_bits", "Clear", "clear R and W"};
}  // namespace rw_bits

namespace tx {
inline constexpr Action Conflict{"tx", "Conflict", "doom the transaction, with cause `conflict`"};
inline constexpr Action Overflow{"tx", "Overflow", "doom it, with cause `overflow`"};
inline constexpr Action Capacity{
    "tx", "Capacity", "doom it, with cause `capacity`; in serial mode, make it irrevocable"};
inline constexpr Action Cycle{"tx", "Cycle", "doom it, with cause `cycle`"};
inline constexpr Action Serial{"tx", "Serial", "doom it, with cause `serial`"};
}  // namespace tx

// clang-format off
inline Vocabulary vocabulary() {
  return {
    .states = {I, S, E, M, MI_A, V, T, ME_A},
    .events = {Load, Store, Replace, Downgrade, Inval, Locate, Preempt, GrantS, GrantE, GrantM,
               GrantT, Cycle, Nack, NackOverflow, Retry, PutAck, Undo, Publish, Lock, Recall},
    .predicates = {can_miss, missing, acked, bufferable, conditional, in_tx, read, written, overflowed,
              log_full, log_ready, holder_wins, gives_up, line_held, outer_wrote, outer_overflowed,
              unplaced, vacant, tentative, own_fetch},
    .actions = {
      access::Perform, access::Buffer, access::Send, access::Complete, access::Refuse,
      miss::GetS, miss::GetX, miss::Upgrade, miss::Take, miss::Granted, miss::Refused, miss::Ended,
      miss::Vacate,
      line::Put, line::PutSticky, line::Supply, line::SupplyBuffered, line::Log, line::Restore,
      line::Commit, line::Release, line::Mark, line::Move,
      snoop_rsp::Ack, snoop_rsp::AckShared, snoop_rsp::Nack, snoop_rsp::NackOverflow, snoop_rsp::Waiting, snoop_rsp::Retry,
      rw_bits::Read, rw_bits::Written, rw_bits::Overflow, rw_bits::Clear,
      tx::Conflict, tx::Overflow, tx::Capacity, tx::Cycle, tx::Serial},
  };
}
// clang-format on

}  // namespace atomesh::gen::l1
// NOLINTEND(readability-identifier-naming)
