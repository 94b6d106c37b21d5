// The L1 of the lazy protocol. A transaction requests lines only for reading, and stores to its
// speculative buffer. It refuses no request: an invalidation of one of its lines aborts it.
#include "gen/protocols/l1_symbols.hpp"
#include "gen/protocols/mesi_rows.hpp"
#include "gen/protocols/protocol.hpp"
#include "gen/protocols/shared_rows.hpp"

namespace atomesh::gen {
namespace l1 {
namespace {

// clang-format off
// A line in T is clean, so the cache can drop it at any time and never has to supply its data. A
// written line also counts as read, since a commit writes all its words.
Rows entering_t() {
  const Guard first_store = in_tx && !written;
  return {
    {.name = "tx_first_load", .in = {S, E}, .on = {Load}, .when = in_tx,
     .then = {access::Perform, rw_bits::Read}, .next = T},
    {.name = "buffer_line", .in = {S, E, T}, .on = {Store}, .when = first_store && !log_full,
     .then = {line::Log, rw_bits::Read}, .next = T},
    {.name = "buffer_overruns", .in = {S, E, T}, .on = {Store}, .when = first_store && log_full,
     .then = {tx::Capacity}},
    {.name = "buffered_outside_t", .in = {S, E}, .on = {Store}, .when = in_tx && written,
     .impossible = "a line in the speculative buffer is in T"},
    {.name = "tx_load_hit", .in = {T}, .on = {Load}, .when = in_tx, .then = {access::Perform}},
    {.name = "tx_store_hit", .in = {T}, .on = {Store}, .when = in_tx && written,
     .then = {access::Perform}},
    {.name = "plain_in_t", .in = {T}, .on = {Load, Store}, .when = !in_tx,
     .impossible = "no line is in T outside a transaction"},

    {.name = "tx_store_miss", .in = {I}, .on = {Store}, .when = in_tx && can_miss,
     .then = {miss::GetS}},
    {.name = "tx_store_waits_to_miss", .in = {I}, .on = {Store}, .when = in_tx && !can_miss,
     .stall = true},
    {.name = "tx_store_waits_for_put", .in = {MI_A}, .on = {Store}, .when = in_tx, .stall = true},

    {.name = "clean_first", .in = {M}, .on = {Load, Store}, .when = in_tx && can_miss,
     .then = {line::PutSticky}, .next = ME_A},
    {.name = "waits_to_clean", .in = {M}, .on = {Load, Store}, .when = in_tx && !can_miss,
     .stall = true},
    {.name = "waits_until_clean", .in = {ME_A}, .on = {Load, Store}, .stall = true},

    {.name = "overflow_read", .in = {T}, .on = {Replace}, .then = {rw_bits::Overflow}, .next = I},
    {.name = "replace_while_cleaning", .in = {ME_A}, .on = {Replace},
     .impossible = "a line in the write-back buffer does not miss"},
    {.name = "stray_answer", .in = {T, ME_A}, .on = {GrantS, GrantE, GrantM, Retry, PutAck},
     .impossible = "a grant finds the line in I or S, and a PutAck in MI_A"},
  };
}

// Once its commit is certain, a transaction is not `in_tx`, and its read set no longer matters. A
// cache whose line has overflowed must stay a sharer.
Rows losing_lines() {
  return {
    {.name = "ack_stale", .in = {I}, .on = {Downgrade, Inval}, .when = !overflowed,
     .then = {snoop_rsp::Ack}},
    {.name = "ack_from_buffer", .in = {MI_A, ME_A}, .on = {Downgrade, Inval},
     .then = {snoop_rsp::Ack, line::SupplyBuffered}, .next = MI_A},
    {.name = "share_clean", .in = {S, E}, .on = {Downgrade}, .then = {snoop_rsp::AckShared},
     .next = S},
    {.name = "share_dirty", .in = {M}, .on = {Downgrade},
     .then = {snoop_rsp::AckShared, line::Supply}, .next = S},
    {.name = "share_touched", .in = {T}, .on = {Downgrade}, .then = {snoop_rsp::AckShared}},
    {.name = "share_overflowed", .in = {I}, .on = {Downgrade}, .when = overflowed,
     .then = {snoop_rsp::AckShared}},
    {.name = "drop_clean", .in = {S, E}, .on = {Inval}, .when = !overflowed,
     .then = {snoop_rsp::Ack}, .next = I},
    {.name = "drop_dirty", .in = {M}, .on = {Inval}, .then = {snoop_rsp::Ack, line::Supply},
     .next = I},

    {.name = "abort_touched", .in = {T}, .on = {Inval}, .when = in_tx,
     .then = {snoop_rsp::Ack, tx::Conflict}, .next = I},
    {.name = "abort_overflowed", .in = {I, S, E}, .on = {Inval}, .when = overflowed && in_tx,
     .then = {snoop_rsp::Ack, tx::Overflow}, .next = I},
    {.name = "too_late_to_abort", .in = {T}, .on = {Inval}, .when = !in_tx,
     .then = {snoop_rsp::Ack}, .next = I},
    {.name = "too_late_for_overflow", .in = {I, S, E}, .on = {Inval}, .when = overflowed && !in_tx,
     .then = {snoop_rsp::Ack}, .next = I},
  };
}

// A commit first locks each line of the speculative buffer. If the transaction is still not doomed,
// the commit then writes each line.
Rows committing_lines() {
  return {
    {.name = "lock_line", .in = {T}, .on = {Lock}, .then = {line::Mark}},
    {.name = "commit_line", .in = {T}, .on = {Publish}, .then = {line::Commit}},
    {.name = "unlock_line", .in = {T}, .on = {Undo}, .then = {line::Release}},
    {.name = "entry_outside_t", .in = {I, S, E, M, MI_A, ME_A}, .on = {Lock, Publish, Undo},
     .impossible = "a line in the speculative buffer is in T"},
  };
}
// clang-format on

Table with_speculative_buffer() {
  const auto [mesi_states, events] = mesi_domain();
  const std::vector<State> states = mesi_states + std::vector{T, ME_A};
  return {"l1",
          symbols(),
          {states, events + std::vector{Lock, Publish, Undo, Preempt, Release}},
          loads({.plain = !in_tx}) + only_if(!in_tx, {Store}, stores({})) + evictions({}) +
              responses() + Rows{retry_of_any_miss()} + entering_t() + losing_lines() +
              committing_lines() + preemption(states) +
              early_release({T}, {I, S, E, M, MI_A, ME_A}, S, /*overflows=*/true)};
}

}  // namespace
}  // namespace l1

Table lazy_l1() { return l1::with_speculative_buffer(); }

}  // namespace atomesh::gen
