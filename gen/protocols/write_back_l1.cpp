// The L1 of the write-back protocol: MESI with eager conflict detection and an undo log. The
// directory still tracks the transactional lines that a cache evicts.
#include "gen/protocols/eager_rows.hpp"
#include "gen/protocols/l1_symbols.hpp"
#include "gen/protocols/protocol.hpp"
#include "gen/protocols/shared_rows.hpp"

namespace atomesh::gen {
namespace l1 {
namespace {

// clang-format off
// The first store to a line only logs it and sets W. The store is then looked up again, and hits.
Rows logging(const Guard& may_write) {
  const Guard first_store = in_tx && !written && may_write;
  return {
    {.name = "log_line", .in = {E, M}, .on = {Store}, .when = first_store && !log_full && log_ready,
     .then = {line::Log, rw_bits::Written}, .next = M},
    {.name = "log_waits", .in = {E, M}, .on = {Store},
     .when = first_store && !log_full && !log_ready, .stall = true},
    {.name = "log_overruns", .in = {E, M}, .on = {Store}, .when = first_store && log_full,
     .then = {tx::Capacity}},
  };
}

// An open transaction must not store to a line that an ancestor has written, as its commit would
// publish the ancestor's data. In an irrevocable transaction that does no harm.
Rows open_stores() {
  const Guard first_store = in_tx && !written;
  return {
    {.name = "open_store_refused", .in = {E, M}, .on = {Store}, .when = first_store && outer_wrote,
     .then = {access::Refuse}},
    {.name = "open_store_unsure", .in = {E, M}, .on = {Store},
     .when = first_store && !outer_wrote && outer_overflowed, .then = {tx::Capacity}},
  };
}

// With nesting, a child that has ended can leave a line without R or W that its parent wrote before
// the line overflowed.
Row untouched_under_overflow(bool nests) {
  const Guard untouched = !written && !read && overflowed;
  if (nests) {
    return {.name = "overflow_unmarked", .in = {M}, .on = {Replace}, .when = untouched,
            .then = {line::PutSticky}, .next = MI_A};
  }
  return {.name = "evict_under_overflow", .in = {M}, .on = {Replace}, .when = untouched,
          .impossible = "once a set has overflowed, each of its lines has R or W"};
}

// The cache stays a sharer of a line that overflows, so conflicting requests still reach it, and
// the Ov bit detects them. A line that is fetched again gets R or W again, so each of its
// write-backs is sticky.
Rows overflows(bool nests) {
  return {
    {.name = "overflow_clean", .in = {S, E}, .on = {Replace}, .when = read,
     .then = {rw_bits::Overflow}, .next = I},
    {.name = "overflow_written", .in = {M}, .on = {Replace}, .when = written,
     .then = {line::PutSticky, rw_bits::Overflow}, .next = MI_A},
    {.name = "overflow_dirty_read", .in = {M}, .on = {Replace}, .when = !written && read,
     .then = {line::PutSticky, rw_bits::Overflow}, .next = MI_A},
    untouched_under_overflow(nests),
  };
}

// A restored line is left in M, as it may have been dirty before the transaction.
Rows rollback() {
  return {
    {.name = "undo_in_cache", .in = {E, M}, .on = {Undo}, .then = {line::Restore}, .next = M},
    {.name = "undo_in_memory", .in = {I}, .on = {Undo}, .when = overflowed,
     .then = {line::PutSticky}, .next = MI_A},
    {.name = "undo_lost_line", .in = {I}, .on = {Undo}, .when = !overflowed,
     .impossible = "evicting a written line sets Ov"},
    {.name = "undo_shared", .in = {S}, .on = {Undo},
     .impossible = "the cache owns each line that it has logged"},
    {.name = "undo_during_put", .in = {MI_A}, .on = {Undo},
     .impossible = "an undo waits for the write-back buffer"},
  };
}
// clang-format on

Table plain_mesi() {
  return {
      "l1", symbols(), mesi_domain(),
      loads({}) + stores({}) + evictions({}) + responses() + lost_upgrades() + invalidations({})};
}

Table with_undo_log(bool has_module, std::string_view nesting) {
  const auto [states, events] = mesi_domain();
  const Scope scope{.plain = !in_tx, .no_ov = !overflowed, .unwritten = !written, .unread = !read};
  const Rows first_stores =
      nesting == "open" ? logging(!outer_wrote && !outer_overflowed) + open_stores() : logging({});
  return {"l1",
          symbols(),
          {states, events + std::vector{Nack, NackOverflow, Undo, Preempt, Release}},
          loads(scope) + stores(scope) + evictions(scope) + responses() + transactional_hits() +
              first_stores + overflows(nesting != "flat") + rollback() +
              eager_conflicts(scope, has_module, /*overflows=*/true) + preemption(states) +
              early_release({S, E, M}, {I, MI_A}, std::nullopt, /*overflows=*/true)};
}

}  // namespace
}  // namespace l1

Table write_back_l1(const System& system) {
  return system.tm ? l1::with_undo_log(system.has_policy_module(), system.nesting)
                   : l1::plain_mesi();
}

}  // namespace atomesh::gen
