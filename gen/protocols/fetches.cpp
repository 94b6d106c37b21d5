// A Fetch returns the committed contents of a line. If memory may be stale, the directory first
// recalls the line. A Recall changes no cache's state and adds no sharer, so it does not disturb
// the data protocol.
#include "gen/protocols/dir_symbols.hpp"
#include "gen/protocols/l1_symbols.hpp"
#include "gen/protocols/protocol.hpp"

// clang-format off
namespace atomesh::gen {
namespace l1 {
namespace {

// A fetch never waits for a transaction to end, since that transaction may itself be waiting for a
// fetch. A transaction that fetches a line that it has written must rerun in serial mode, which
// stores in place. Another core's transaction aborts only if it has overwritten the committed
// contents.
Rows recalls_of_stores(const std::vector<State>& states, bool keeps_old_line_in_memory) {
  const Guard running = maybe_written && in_tx;
  const Row of_rival = keeps_old_line_in_memory
      ? Row{.name = "recall_past_store", .in = states, .on = {Recall},
            .when = running && !own_fetch, .then = {snoop_rsp::AckShared}}
      : Row{.name = "recall_aborts", .in = states, .on = {Recall},
            .when = running && !own_fetch, .then = {snoop_rsp::Retry, tx::Conflict}};
  return {
    of_rival,
    {.name = "recall_own_store", .in = states, .on = {Recall},
     .when = running && own_fetch && !missing, .then = {snoop_rsp::Retry, tx::Capacity}},
    {.name = "recall_waits_for_miss", .in = states, .on = {Recall},
     .when = running && own_fetch && missing, .then = {snoop_rsp::Retry}},
    {.name = "recall_waits_for_walk", .in = states, .on = {Recall}, .when = maybe_written && !in_tx,
     .then = {snoop_rsp::Retry}},
  };
}

// Only an owner gets a Recall. If its transaction has ended, the line's Commit or Release has not
// yet reached the bank.
Rows write_through_recalls() {
  return recalls_of_stores({I, V}, /*keeps_old_line_in_memory=*/true) + Rows{
    {.name = "recall_read", .in = {I, V}, .on = {Recall}, .when = !maybe_written && in_tx,
     .then = {snoop_rsp::AckShared}},
    {.name = "recall_waits_for_release", .in = {I, V}, .on = {Recall},
     .when = !maybe_written && !in_tx, .then = {snoop_rsp::Retry}},
  };
}

Rows mesi_recalls(const Guard& unwritten, const std::vector<State>& clean,
                  const std::vector<State>& buffered) {
  return {
    {.name = "recall_absent", .in = {I}, .on = {Recall}, .when = unwritten && !overflowed,
     .then = {snoop_rsp::Ack}},
    {.name = "recall_overflowed", .in = {I}, .on = {Recall}, .when = unwritten && overflowed,
     .then = {snoop_rsp::AckShared}},
    {.name = "recall_clean", .in = clean, .on = {Recall}, .when = unwritten,
     .then = {snoop_rsp::AckShared}},
    {.name = "recall_dirty", .in = {M}, .on = {Recall}, .when = unwritten,
     .then = {snoop_rsp::AckShared, line::Supply}},
    {.name = "recall_from_buffer", .in = buffered, .on = {Recall}, .when = unwritten,
     .then = {snoop_rsp::AckShared, line::SupplyBuffered}},
  };
}

Rows recalls(const System& system, const std::vector<State>& states) {
  if (system.writes_through()) return write_through_recalls();
  if (!system.tm) return mesi_recalls({}, {S, E}, {MI_A});
  return recalls_of_stores(states, system.is_lazy()) +
         (system.is_lazy() ? mesi_recalls(!maybe_written, {S, E, T}, {MI_A, ME_A})
                           : mesi_recalls(!maybe_written, {S, E}, {MI_A}));
}

}  // namespace
}  // namespace l1

namespace dir {
namespace {

Row fetch_from_memory(const std::vector<State>& states) {
  return {.name = "fetch", .in = states, .on = {Fetch}, .then = {memory::Read, response::Data}};
}

// The entry keeps its state while the snoop responses arrive. After them, dirty data is in memory.
Rows recalling(const std::vector<State>& owned, const std::vector<State>& recalled,
               const std::vector<State>& never_recalled, const State& cleared) {
  const std::vector<Action> data{memory::Read, response::Data};
  return {
    {.name = "fetch_owned", .in = owned, .on = {Fetch}, .then = {fanout::Recall}},
    {.name = "fetch_too_early", .in = recalled, .on = {Recalled}, .when = refused,
     .then = {response::Retry}},
    {.name = "fetch_kept_by_other", .in = recalled, .on = {Recalled}, .when = !refused && others,
     .then = data},
    {.name = "fetch_kept_by_requester", .in = recalled, .on = {Recalled},
     .when = !refused && !others && is_sharer, .then = data},
    {.name = "fetch_kept_by_nobody", .in = recalled, .on = {Recalled},
     .when = !refused && !others && !is_sharer, .then = data, .next = cleared},
    {.name = "stray_recall", .in = never_recalled, .on = {Recalled},
     .impossible = "no Recall was sent"},
  };
}

// A sharer's transaction may have written the line, and a commit must be atomic for fetches too.
Rows lazy_fetches() {
  return {
    fetch_from_memory({I}),
    {.name = "fetch_by_stranger", .in = {S}, .on = {Fetch}, .when = !is_sharer,
     .then = {memory::Read, response::Data}},
    {.name = "fetch_by_sharer", .in = {S}, .on = {Fetch}, .when = is_sharer,
     .then = {fanout::Recall}},
    {.name = "fetch_while_locked", .in = {L}, .on = {Fetch}, .then = {response::Retry}},
  };
}

Rows fetches(const System& system) {
  if (system.writes_through()) {
    return Rows{fetch_from_memory({V})} +
           (system.tm ? recalling({T, TW}, {T, TW}, {V}, V) : Rows{});
  }
  if (system.tm && system.is_lazy()) return lazy_fetches() + recalling({M}, {S, M}, {I, L}, I);
  return Rows{fetch_from_memory({I, S})} + recalling({M}, {M}, {I, S}, I);
}

/// Adds an impossible row for the states that `rows` do not name, which are the transient ones.
Rows one_fetch_at_a_time(Rows rows, std::vector<State> states, const std::vector<Event>& events) {
  for (const Row& row : rows) {
    for (const State& state : row.in) std::erase(states, state);
  }
  rows.push_back({.name = "fetch_while_busy", .in = states, .on = events,
                  .impossible = "a bank serves one command at a time"});
  return rows;
}

}  // namespace
}  // namespace dir
// clang-format on

namespace {

Table extended(const Table& table, const std::vector<Event>& events, const Rows& rows) {
  const Domain& domain = table.domain();
  return {
      table.name(), table.symbols(), {domain.states, domain.events + events}, table.rows() + rows};
}

}  // namespace

Protocol with_fetches(const Protocol& protocol, const System& system) {
  const bool has_owners = system.tm || !system.writes_through();
  const std::vector<Event> events =
      has_owners ? std::vector{dir::Fetch, dir::Recalled} : std::vector{dir::Fetch};
  const Rows at_bank =
      dir::one_fetch_at_a_time(dir::fetches(system), protocol.dir.domain().states, events);
  return {.l1 = has_owners ? extended(protocol.l1, {l1::Recall},
                                      l1::recalls(system, protocol.l1.domain().states))
                           : protocol.l1,
          .dir = extended(protocol.dir, events, at_bank)};
}

}  // namespace atomesh::gen
