// The words of the L1's table: what rtl_templates/l1/atomesh_l1.v works out, and can be told to do.
#pragma once

#include "gen/table/table.hpp"

// NOLINTBEGIN(readability-identifier-naming): a table reads best in the protocol's own names.
namespace atomesh::gen::l1 {

inline constexpr State I{"I", "not in the cache"};
inline constexpr State S{"S", "clean, and others may have it"};
inline constexpr State E{"E", "clean, and nobody else has it"};
inline constexpr State M{"M", "dirty, and nobody else has it"};
inline constexpr State MI_A{"MI_A", "in the write-back buffer, awaiting the bank's Ack"};

inline constexpr Event Load{"Load", "the core reads"};
inline constexpr Event Store{"Store", "the core or the write buffer writes; atomics too"};
inline constexpr Event Replace{"Replace", "a miss needs this line's slot"};
inline constexpr Event Downgrade{"Downgrade", "a read-only invalidation: another cache reads"};
inline constexpr Event Inval{"Inval", "a full invalidation: another cache writes"};
inline constexpr Event GrantS{"GrantS", "the line arrives, shared"};
inline constexpr Event GrantE{"GrantE", "the line arrives for a load, and nobody else has it"};
inline constexpr Event GrantM{"GrantM", "the line arrives for a store"};
inline constexpr Event Nack{"Nack", "the miss is refused by a transaction that wrote the line"};
inline constexpr Event NackOverflow{"NackOverflow", "the miss is refused through an Ov bit"};
inline constexpr Event Retry{"Retry", "the miss had no effect, and may be tried again"};
inline constexpr Event PutAck{"PutAck", "the bank has taken the write-back"};
inline constexpr Event Undo{"Undo", "rollback has reached this line's log entry"};

inline constexpr Fact can_miss{"can_miss", "no miss is under way, and the victim has a way out"};
inline constexpr Fact bufferable{"bufferable", "a plain store that may use the write buffer"};
inline constexpr Fact conditional{"conditional", "a store-conditional, with its reservation"};
inline constexpr Fact in_tx{"in_tx", "the core is in a transaction"};
inline constexpr Fact read{"read", "R: the transaction has read the line"};
inline constexpr Fact written{"written", "W: the transaction has logged and written the line"};
inline constexpr Fact overflowed{"overflowed", "Ov: a line with R or W has left this set"};
inline constexpr Fact log_full{"log_full", "another entry would exceed LogSize"};
inline constexpr Fact log_ready{"log_ready", "the log has room for an entry on chip"};

namespace access {
inline constexpr Action Perform{"access", "Perform", "read or write the word now"};
inline constexpr Action Buffer{"access", "Buffer", "put the store in the write buffer"};
}  // namespace access

namespace miss {
inline constexpr Action GetS{"miss", "GetS", "ask for the line, to read"};
inline constexpr Action GetX{"miss", "GetX", "ask for the line, to write"};
inline constexpr Action Upgrade{"miss", "Upgrade",
                                "the same, unless the shared copy is lost first"};
inline constexpr Action Granted{"miss", "Granted", "end the miss; its access is looked up next"};
inline constexpr Action Refused{"miss", "Refused",
                                "end the miss; the time until it succeeds is stall"};
inline constexpr Action Ended{"miss", "Ended", "end the miss"};
}  // namespace miss

namespace line {
inline constexpr Action Put{"line", "Put", "write it back, and give it up"};
inline constexpr Action PutSticky{"line", "PutSticky", "write it back, and stay its owner"};
inline constexpr Action Supply{"line", "Supply", "send it with the reply"};
inline constexpr Action SupplyBuffered{"line", "SupplyBuffered",
                                       "the same, from the write-back buffer"};
inline constexpr Action Log{"line", "Log", "push it on the undo log"};
inline constexpr Action Restore{"line", "Restore", "pop its old words from the undo log"};
}  // namespace line

namespace reply {
inline constexpr Action Ack{"reply", "Ack", "this cache has no copy any more"};
inline constexpr Action AckShared{"reply", "AckShared", "this cache keeps a shared copy"};
inline constexpr Action Nack{"reply", "Nack", "refuse"};
inline constexpr Action NackOverflow{"reply", "NackOverflow", "refuse, because of Ov"};
}  // namespace reply

namespace marks {
inline constexpr Action Read{"marks", "Read", "set R"};
inline constexpr Action Written{"marks", "Written", "set W"};
inline constexpr Action Overflow{"marks", "Overflow", "clear R and W, and set the set's Ov"};
}  // namespace marks

namespace tx {
inline constexpr Action Conflict{"tx", "Conflict", "doom the transaction, with cause `conflict`"};
inline constexpr Action Overflow{"tx", "Overflow", "doom it, with cause `overflow`"};
inline constexpr Action Capacity{"tx", "Capacity", "doom it, with cause `capacity`"};
}  // namespace tx

inline Vocabulary vocabulary() {
  return {
      // A tag stores the low two bits of a state's code.
      .states = {I, S, E, M, MI_A},
      .events = {Load, Store, Replace, Downgrade, Inval, GrantS, GrantE, GrantM, Nack, NackOverflow,
                 Retry, PutAck, Undo},
      .facts = {can_miss, bufferable, conditional, in_tx, read, written, overflowed, log_full,
                log_ready},
      .actions = {access::Perform, access::Buffer,      miss::GetS,    miss::GetX,
                  miss::Upgrade,   miss::Granted,       miss::Refused, miss::Ended,
                  line::Put,       line::PutSticky,     line::Supply,  line::SupplyBuffered,
                  line::Log,       line::Restore,       reply::Ack,    reply::AckShared,
                  reply::Nack,     reply::NackOverflow, marks::Read,   marks::Written,
                  marks::Overflow, tx::Conflict,        tx::Overflow,  tx::Capacity},
  };
}

}  // namespace atomesh::gen::l1
// NOLINTEND(readability-identifier-naming)
