// Makes a Table of a finished TableDraft: codes its states, and blames a statement for each fault.
#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "gen/protocols/table_draft.hpp"

namespace atomesh::gen::script {
namespace {

bool can_both_hold(const Guard& one, const Guard& other) {
  return std::ranges::none_of(one.literals, [&](const Guard::Literal& mine) {
    return std::ranges::any_of(other.literals, [&](const Guard::Literal& theirs) {
      return mine.predicate == theirs.predicate && mine.value != theirs.value;
    });
  });
}

}  // namespace

// The stable states have the low codes, in order. A cache's other states have the code of their
// tag, with a one above it.
std::vector<State> TableDraft::coded_states() const {
  if (states_.empty()) {
    start_.refuse(fmt::format("the {} has no state",
                              controller_ == Controller::Cache ? "cache" : "directory"));
  }
  std::vector<State> states;
  for (const bool stable : {true, false}) {
    const std::size_t before = states.size();
    for (const auto& [state, place, tag] : states_) {
      if (state.is_stable() != stable) continue;
      if (states.size() - before == kMostStates) {
        place.refuse(fmt::format("a table has up to {} states that are not stable", kMostStates));
      }
      State coded = state;
      coded.code = static_cast<unsigned>(states.size());
      if (tag) {
        const auto stored = std::ranges::find(states, tag->text, &State::name);
        if (stored == states.end() || !stored->is_stable()) {
          place.refuse(fmt::format("the tag, {}, must be a stable state", tag->text));
        }
        coded.code = 1U << stored_bits_ | stored->code;
        const auto twin = std::ranges::find(states, coded.code, &State::code);
        if (twin != states.end()) {
          place.refuse(fmt::format("the cache cannot tell {} from {}, which has the same tag",
                                   state.name, twin->name));
        }
      }
      states.push_back(coded);
    }
  }
  return states;
}

State TableDraft::next_state(const Word& word, const Row& row, const Domain& domain) const {
  const std::string_view next = word.text;
  if (next == "initial") return domain.states.front();
  if (find_state(next) == nullptr) {
    (removals_.contains(next) ? removals_.at(next) : word.place)
        .refuse(fmt::format("row {} ({}) goes to {}, which the table does not have", row.name,
                            row.place.text(), next));
  }
  return domain.state(next);
}

Table TableDraft::table(const std::vector<Occurrence>& events) const {
  Domain domain{.states = coded_states(), .stored_bits = stored_bits_};
  for (const Event& event : symbols_.events) {
    if (std::ranges::count(events, event, &Occurrence::event) > 0) domain.events.push_back(event);
  }
  Rows rows;
  for (const RowDraft& draft : rows_) {
    Row row = draft.row;
    for (const State& state : domain.states) {
      if (covers(draft.in, state)) row.in.push_back(state);
    }
    for (const Event& event : domain.events) {
      if (handles(draft.on, event)) row.on.push_back(event);
    }
    if (row.in.empty() || row.on.empty()) continue;
    if (draft.next) row.next = next_state(*draft.next, row, domain);
    rows.push_back(std::move(row));
  }
  try {
    return {controller_ == Controller::Cache ? "l1" : "dir", symbols_, domain, std::move(rows)};
  } catch (const TableFault& fault) {
    blame(fault, events).refuse(fault.what());
  }
}

/// Rows are at fault where they were last edited. A gap is the fault of the statement that took its
/// case from a row; or else it belongs beside the rows for that state and event; or else the state
/// or the event is new.
SourceLine TableDraft::blame(const TableFault& fault, const std::vector<Occurrence>& events) const {
  const RowDraft* latest = nullptr;
  const auto is_about_gap = [&](const RowDraft& it) {
    return covers(it.in, fault.state) && handles(it.on, fault.event);
  };
  for (const RowDraft& draft : rows_) {
    const bool is_involved = fault.rows.empty()
                                 ? is_about_gap(draft)
                                 : std::ranges::count(fault.rows, draft.row.name) > 0;
    if (is_involved && (latest == nullptr || draft.turn >= latest->turn)) latest = &draft;
  }
  if (fault.rows.empty()) {
    const auto lost = std::find_if(former_rows_.rbegin(), former_rows_.rend(), [&](const auto& it) {
      return is_about_gap(it) && can_both_hold(it.row.when, fault.when);
    });
    if (lost != former_rows_.rend()) return lost->edited;
  }
  if (latest != nullptr) return latest->edited;
  const SourceLine cause = std::ranges::find(events, fault.event, &Occurrence::event)->cause;
  const SourceLine state = place_of(fault.state);
  return state.file == start_.file && !rows_on(fault.event).empty() ? state : cause;
}

}  // namespace atomesh::gen::script
