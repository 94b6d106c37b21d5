// The L1 of the write-back protocol: plain MESI, and the rows that transactions add to it.
#include "gen/protocols/l1_words.hpp"
#include "gen/protocols/protocol.hpp"
#include "gen/protocols/shared_rows.hpp"

namespace atomesh::gen {
namespace l1 {
namespace {

/// Where MESI's rows apply. Without transactions that is everywhere.
struct Scope {
  Guard plain;      ///< The access is outside a transaction.
  Guard no_ov;      ///< The set has no Ov.
  Guard unwritten;  ///< The line has no W.
  Guard unread;     ///< The line has no R.
};

/// Where a conflict ends as under `writer-wins`. Under that policy it is everywhere.
struct Verdicts {
  Guard holder_wins;
  Guard holder_loses;
  Guard gives_up;
};

// clang-format off
Rows accesses(const Scope& scope) {
  const Guard must_fetch = !bufferable;
  return {
    {.name = "load_hit", .in = {S, E, M}, .on = {Load}, .when = scope.plain,
     .then = {access::Perform}},
    {.name = "load_miss", .in = {I}, .on = {Load}, .when = can_miss, .then = {miss::GetS}},
    {.name = "load_waits_to_miss", .in = {I}, .on = {Load}, .when = !can_miss, .stall = true},
    {.name = "load_waits_for_put", .in = {MI_A}, .on = {Load}, .stall = true},

    {.name = "store_hit", .in = {E, M}, .on = {Store}, .when = scope.plain,
     .then = {access::Perform}, .next = M},
    {.name = "store_buffered", .in = {I, S, MI_A}, .on = {Store}, .when = bufferable,
     .then = {access::Buffer}},
    {.name = "store_miss", .in = {I, S}, .on = {Store},
     .when = must_fetch && can_miss && !conditional, .then = {miss::GetX}},
    // A GetX that can no longer succeed would still end other cores' reservations, and two loops
    // could go on doing that to each other for ever.
    {.name = "sc_upgrade", .in = {S}, .on = {Store},
     .when = must_fetch && can_miss && conditional, .then = {miss::Upgrade}},
    {.name = "sc_without_line", .in = {I}, .on = {Store},
     .when = must_fetch && can_miss && conditional, .impossible = "a reservation ends with its line"},
    {.name = "store_waits_to_miss", .in = {I, S}, .on = {Store}, .when = must_fetch && !can_miss,
     .stall = true},
    {.name = "store_waits_for_put", .in = {MI_A}, .on = {Store}, .when = must_fetch, .stall = true},
  };
}

// A clean line leaves silently, so the directory may list a cache that has no copy.
Rows evictions(const Scope& scope) {
  return {
    {.name = "replace_nothing", .in = {I}, .on = {Replace}},
    {.name = "evict_clean", .in = {S, E}, .on = {Replace}, .when = scope.unread, .next = I},
    {.name = "evict_dirty", .in = {M}, .on = {Replace},
     .when = scope.unwritten && scope.unread && scope.no_ov, .then = {line::Put}, .next = MI_A},
    {.name = "replace_twice", .in = {MI_A}, .on = {Replace},
     .impossible = "a line in the write-back buffer has no slot"},
    {.name = "put_acked", .in = {MI_A}, .on = {PutAck}, .next = I},
    {.name = "stray_put_ack", .in = {I, S, E, M}, .on = {PutAck},
     .impossible = "no write-back is under way"},
  };
}

Rows responses() {
  return {
    {.name = "fill_shared", .in = {I}, .on = {GrantS}, .then = {miss::Granted}, .next = S},
    {.name = "fill_exclusive", .in = {I}, .on = {GrantE}, .then = {miss::Granted}, .next = E},
    {.name = "fill_modified", .in = {I, S}, .on = {GrantM}, .then = {miss::Granted}, .next = M},
    {.name = "sharer_reads_again", .in = {S}, .on = {GrantS, GrantE},
     .impossible = "a load of a shared line hits"},
    {.name = "stray_response", .in = {E, M, MI_A}, .on = {GrantS, GrantE, GrantM, Retry},
     .impossible = "only a line in I or S can be missing"},
  };
}

// Unless a policy lets a writer lose, only an Upgrade is told to retry.
Rows lost_upgrades() {
  return {
    {.name = "upgrade_lost", .in = {I}, .on = {Retry}, .then = {miss::Ended}},
    {.name = "retry_with_copy", .in = {S}, .on = {Retry},
     .impossible = "the invalidation that struck this cache came first"},
  };
}

Rows invalidations(const Scope& scope) {
  const Guard may_share = scope.no_ov && scope.unwritten;
  const Guard may_drop = may_share && scope.unread;
  return {
    {.name = "ack_stale", .in = {I}, .on = {Downgrade, Inval}, .when = scope.no_ov,
     .then = {reply::Ack}},
    {.name = "ack_from_buffer", .in = {MI_A}, .on = {Downgrade, Inval}, .when = scope.no_ov,
     .then = {reply::Ack, line::SupplyBuffered}},
    {.name = "share_clean", .in = {E}, .on = {Downgrade}, .when = may_share,
     .then = {reply::AckShared}, .next = S},
    {.name = "share_dirty", .in = {M}, .on = {Downgrade}, .when = may_share,
     .then = {reply::AckShared, line::Supply}, .next = S},
    {.name = "share_shared", .in = {S}, .on = {Downgrade}, .when = may_share,
     .impossible = "a read-only invalidation goes only to an owner"},
    {.name = "drop_clean", .in = {S, E}, .on = {Inval}, .when = may_drop,
     .then = {reply::Ack}, .next = I},
    {.name = "drop_dirty", .in = {M}, .on = {Inval}, .when = may_drop,
     .then = {reply::Ack, line::Supply}, .next = I},
  };
}

// A first store only logs its line. It is then looked up again, and finds W.
Rows transactional_accesses(const Guard& may_write) {
  const Guard first_store = in_tx && !written && may_write;
  return {
    {.name = "tx_load_hit", .in = {S, E, M}, .on = {Load}, .when = in_tx,
     .then = {access::Perform, marks::Read}},
    {.name = "tx_store_hit", .in = {M}, .on = {Store}, .when = in_tx && written,
     .then = {access::Perform}},
    {.name = "tx_store_clean", .in = {E}, .on = {Store}, .when = in_tx && written,
     .impossible = "W is set together with M"},
    {.name = "log_line", .in = {E, M}, .on = {Store}, .when = first_store && !log_full && log_ready,
     .then = {line::Log, marks::Written}, .next = M},
    {.name = "log_waits", .in = {E, M}, .on = {Store}, .when = first_store && !log_full && !log_ready,
     .stall = true},
    {.name = "log_overruns", .in = {E, M}, .on = {Store}, .when = first_store && log_full,
     .then = {tx::Capacity}},
  };
}

// An open transaction would publish what its ancestor has written. In serial mode that does no harm.
Rows open_stores() {
  const Guard first_store = in_tx && !written;
  return {
    {.name = "open_store_refused", .in = {E, M}, .on = {Store}, .when = first_store && outer_wrote,
     .then = {access::Refuse}},
    {.name = "open_store_unsure", .in = {E, M}, .on = {Store},
     .when = first_store && !outer_wrote && outer_overflowed, .then = {tx::Capacity}},
  };
}

// A child that has ended can leave a line unmarked that its parent wrote before it overflowed.
Row unmarked_under_overflow(bool nests) {
  const Guard unmarked = !written && !read && overflowed;
  if (nests) {
    return {.name = "overflow_unmarked", .in = {M}, .on = {Replace}, .when = unmarked,
            .then = {line::PutSticky}, .next = MI_A};
  }
  return {.name = "evict_under_overflow", .in = {M}, .on = {Replace}, .when = unmarked,
          .impossible = "a set overflows only when all its lines are marked, and each fill is marked"};
}

// The directory goes on listing the cache for a line that overflows, and Ov guards it from there.
// Such a line that is fetched again is marked again, so it leaves sticky each time.
Rows overflows(bool nests) {
  return {
    {.name = "overflow_clean", .in = {S, E}, .on = {Replace}, .when = read,
     .then = {marks::Overflow}, .next = I},
    {.name = "overflow_written", .in = {M}, .on = {Replace}, .when = written,
     .then = {line::PutSticky, marks::Overflow}, .next = MI_A},
    {.name = "overflow_dirty_read", .in = {M}, .on = {Replace}, .when = !written && read,
     .then = {line::PutSticky, marks::Overflow}, .next = MI_A},
    unmarked_under_overflow(nests),
  };
}

// A restored line is left in M, as it may have been dirty before the transaction.
Rows rollback() {
  return {
    {.name = "undo_in_cache", .in = {E, M}, .on = {Undo}, .then = {line::Restore}, .next = M},
    {.name = "undo_in_memory", .in = {I}, .on = {Undo}, .when = overflowed,
     .then = {line::PutSticky}, .next = MI_A},
    {.name = "undo_lost_line", .in = {I}, .on = {Undo}, .when = !overflowed,
     .impossible = "a written line leaves only by overflowing"},
    {.name = "undo_shared", .in = {S}, .on = {Undo},
     .impossible = "the cache owns each line that it has logged"},
    {.name = "undo_during_put", .in = {MI_A}, .on = {Undo},
     .impossible = "an undo waits for the write-back buffer"},
  };
}

// A writer beats readers, and keeps what it has written against everyone, until its rollback ends.
Rows writer_wins(const Verdicts& verdict) {
  const Guard reader = !overflowed && !written && read && verdict.holder_loses;
  return {
    {.name = "refuse_overflowed", .in = {I, S, E, M, MI_A}, .on = {Downgrade, Inval},
     .when = overflowed && verdict.holder_wins, .then = {reply::NackOverflow}},
    {.name = "refuse_written", .in = {M}, .on = {Downgrade, Inval},
     .when = !overflowed && written && verdict.holder_wins, .then = {reply::Nack}},
    {.name = "written_but_clean", .in = {S, E}, .on = {Downgrade, Inval},
     .when = !overflowed && written, .impossible = "W is set together with M"},
    {.name = "yield_clean", .in = {S, E}, .on = {Inval}, .when = reader,
     .then = {reply::Ack, tx::Conflict}, .next = I},
    {.name = "yield_dirty", .in = {M}, .on = {Inval}, .when = reader,
     .then = {reply::Ack, line::Supply, tx::Conflict}, .next = I},

    {.name = "tx_refused", .in = {I, S}, .on = {Nack}, .when = in_tx && verdict.gives_up,
     .then = {miss::Ended, tx::Conflict}},
    {.name = "tx_refused_overflow", .in = {I, S}, .on = {NackOverflow},
     .when = in_tx && verdict.gives_up, .then = {miss::Ended, tx::Overflow}},
    {.name = "plain_refused", .in = {I, S}, .on = {Nack, NackOverflow}, .when = !in_tx,
     .then = {miss::Refused}},
    {.name = "stray_refusal", .in = {E, M, MI_A}, .on = {Nack, NackOverflow},
     .impossible = "only a line in I or S can be missing"},
  };
}

// A loser that has written, or may have, keeps the line until it has rolled back.
Rows other_verdicts() {
  return {
    {.name = "refuse_read", .in = {S, E, M}, .on = {Inval},
     .when = !overflowed && !written && read && holder_wins, .then = {reply::Nack}},
    {.name = "yield_overflowed", .in = {I, S, E, M, MI_A}, .on = {Downgrade, Inval},
     .when = overflowed && !holder_wins, .then = {reply::Retry, tx::Overflow}},
    {.name = "yield_written", .in = {M}, .on = {Downgrade, Inval},
     .when = !overflowed && written && !holder_wins, .then = {reply::Retry, tx::Conflict}},
    {.name = "tx_tries_again", .in = {I, S}, .on = {Nack, NackOverflow}, .when = in_tx && !gives_up,
     .then = {miss::Refused}},
  };
}

// A loser keeps the line for the winner, or others would take it in turn while the winner travels.
Rows promises() {
  return {
    {.name = "keep_promise", .in = {I, S, E, M, MI_A}, .on = {Downgrade, Inval}, .when = promised,
     .then = {reply::Retry}},
    {.name = "told_to_retry", .in = {I, S}, .on = {Retry}, .then = {miss::Refused}},
  };
}
// clang-format on

Domain mesi_domain() {
  return {{I, S, E, M, MI_A},
          {Load, Store, Replace, Downgrade, Inval, GrantS, GrantE, GrantM, Retry, PutAck}};
}

Table plain_mesi() {
  return {"l1", vocabulary(), mesi_domain(),
          accesses({}) + evictions({}) + responses() + lost_upgrades() + invalidations({})};
}

Rows conflicts(const Scope& scope, bool judged) {
  if (!judged) return lost_upgrades() + invalidations(scope) + writer_wins({});
  const Verdicts open{
      .holder_wins = holder_wins, .holder_loses = !holder_wins, .gives_up = gives_up};
  return only_if(!promised, {Downgrade, Inval},
                 invalidations(scope) + writer_wins(open) + other_verdicts()) +
         promises();
}

Table with_transactions(bool judged, std::string_view nesting) {
  const auto [states, events] = mesi_domain();
  const Scope scope{.plain = !in_tx, .no_ov = !overflowed, .unwritten = !written, .unread = !read};
  const Rows stores =
      nesting == "open" ? transactional_accesses(!outer_wrote && !outer_overflowed) + open_stores()
                        : transactional_accesses({});
  return {"l1",
          vocabulary(),
          {states, events + std::vector{Nack, NackOverflow, Undo, Preempt}},
          accesses(scope) + evictions(scope) + responses() + stores + overflows(nesting != "flat") +
              rollback() + conflicts(scope, judged) + preemption(states)};
}

}  // namespace
}  // namespace l1

Table write_back_l1(const System& system) {
  return system.tm ? l1::with_transactions(system.is_judged(), system.nesting) : l1::plain_mesi();
}

Table write_back_l1_under_any_policy() { return l1::with_transactions(true, "flat"); }

}  // namespace atomesh::gen
