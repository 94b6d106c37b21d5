// Herlihy and Moss's protocol: MESI with eager conflicts, where a transaction's lines live in a
// small cache of their own that has room for an old and a new copy of each.
#include "gen/protocols/dir_symbols.hpp"
#include "gen/protocols/eager_rows.hpp"
#include "gen/protocols/l1_symbols.hpp"
#include "gen/protocols/protocol.hpp"
#include "gen/protocols/shared_rows.hpp"

namespace atomesh::gen {
namespace l1 {
namespace {

// clang-format off
// A line is in either the data cache or the transactional cache. A transaction's miss fills the
// transactional cache, where the line stays after the commit. After each of these rows the access
// is looked up again.
Rows placing_lines() {
  const Guard has_room = needs_entry && !log_full;
  return {
    {.name = "move_line", .in = {S, E, M}, .on = {Load, Store},
     .when = has_room && entry_free && can_miss, .then = {line::Move}},
    {.name = "vacate_entry", .in = {S, E, M}, .on = {Load, Store},
     .when = has_room && !entry_free && can_miss, .then = {miss::Vacate}},
    // A free entry may still await the response to an Upgrade whose `sc` has already failed.
    {.name = "waits_for_entry", .in = {S, E, M}, .on = {Load, Store},
     .when = has_room && !can_miss, .stall = true},
    {.name = "absent_with_room", .in = {I, MI_A}, .on = {Load, Store}, .when = has_room,
     .impossible = "a miss fills the transactional cache directly"},
    {.name = "entries_used_up", .in = {I, S, E, M, MI_A}, .on = {Load, Store},
     .when = needs_entry && log_full, .then = {tx::Capacity}},
  };
}

// An abort drops the copy (XABORT in the paper), and a commit drops the original (XCOMMIT).
Row second_copy() {
  return {.name = "copy_line", .in = {E, M}, .on = {Store}, .when = in_tx && !written,
          .then = {line::Log, rw_bits::Written}, .next = M};
}
// clang-format on

Table with_transactional_cache(bool has_module) {
  const auto [states, events] = mesi_domain();
  const Scope scope{.plain = !in_tx, .unwritten = !written, .unread = !read};
  const Rows accesses = loads(scope) + stores(scope) + transactional_hits() + Rows{second_copy()};
  return {"l1",
          symbols(),
          {states, events + std::vector{Nack, Preempt, Release}},
          only_if(!needs_entry, {Load, Store}, accesses) + placing_lines() + evictions({}) +
              responses() + eager_conflicts(scope, has_module, /*overflows=*/false) +
              preemption(states) +
              early_release({S, E, M}, {I, MI_A}, std::nullopt, /*overflows=*/false)};
}

}  // namespace
}  // namespace l1

namespace dir {
namespace {

Table with_refusals() {
  return table_of({I, S, M}, {SM_R, MS_R, MM_R}, {GetS, GetX, Upgrade, Put},
                  requests() + snoop_responses(!refused) + write_backs({Put}) + refusals() +
                      Rows{sole_sharer_writes()});
}

}  // namespace
}  // namespace dir

Protocol herlihy_moss(const System& system) {
  return {.l1 = l1::with_transactional_cache(system.has_policy_module()),
          .dir = dir::with_refusals()};
}

}  // namespace atomesh::gen
