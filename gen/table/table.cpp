#include "gen/table/table.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>
#include <string>

#include <fmt/format.h>

namespace atomesh::gen {
namespace {

template <typename T>
bool has(const std::vector<T>& items, const T& item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

template <typename T>
bool has_all(const std::vector<T>& items, const std::vector<T>& wanted) {
  return std::all_of(wanted.begin(), wanted.end(), [&](const T& item) { return has(items, item); });
}

/// What is wrong with the row on its own, if anything.
std::string_view row_error(const Row& row, const ProtocolSymbols& symbols, const Domain& domain) {
  std::vector<Predicate> predicates;
  for (const auto& literal : row.when.literals) {
    if (has(predicates, literal.predicate)) return "tests a predicate twice";
    predicates.push_back(literal.predicate);
  }
  std::set<std::string_view> resources;
  for (const Action& action : row.then) {
    if (!resources.insert(action.resource).second) return "uses a resource twice";
  }
  if (row.in.empty() || row.on.empty()) return "has no state or no event";
  if (!has_all(domain.states, row.in) || !has_all(domain.events, row.on) ||
      !has_all(symbols.predicates, predicates) || !has_all(symbols.actions, row.then) ||
      (row.next && !has(domain.states, *row.next))) {
    return "uses a symbol that the protocol does not have";
  }
  if ((row.stall || !row.impossible.empty()) && (row.next || !row.then.empty())) {
    return "acts although it is a stall or impossible";
  }
  return {};
}

/// Splits on one predicate at a time, and describes the first case that no row matches, or that
/// several match. Returns an empty string if there is no such case.
std::string gap_or_overlap(const std::vector<const Row*>& rows,
                           const std::vector<Predicate>& decided, const std::string& place) {
  if (rows.empty()) return fmt::format("no row for {}", place);
  for (const Row* row : rows) {
    for (const auto& [predicate, ignored] : row->when.literals) {
      if (has(decided, predicate)) continue;
      std::vector<Predicate> now_decided = decided;
      now_decided.push_back(predicate);
      for (const bool value : {false, true}) {
        std::vector<const Row*> left = rows;
        std::erase_if(left, [value, split = predicate](const Row* other) {
          return std::any_of(
              other->when.literals.begin(), other->when.literals.end(),
              [&](const auto& it) { return it.predicate == split && it.value != value; });
        });
        std::string problem = gap_or_overlap(
            left, now_decided, fmt::format("{}, {}{}", place, value ? "" : "!", predicate.name));
        if (!problem.empty()) return problem;
      }
      return {};
    }
  }
  if (rows.size() == 1) return {};
  return fmt::format("rows {} and {} both match {}", rows[0]->name, rows[1]->name, place);
}

}  // namespace

std::vector<std::string_view> ProtocolSymbols::resources() const {
  std::vector<std::string_view> names;
  for (const Action& action : actions) {
    if (!has(names, action.resource)) names.push_back(action.resource);
  }
  return names;
}

const State& Domain::state(unsigned code) const {
  for (const State& candidate : states) {
    if (candidate.code == code) return candidate;
  }
  throw std::out_of_range(fmt::format("no state has code {}", code));
}

Table::Table(std::string_view name, ProtocolSymbols symbols, Domain domain, Rows rows)
    : name_(name),
      symbols_(std::move(symbols)),
      domain_(std::move(domain)),
      rows_(std::move(rows)) {
  const auto refuse = [&](std::string_view why) {
    throw std::logic_error(fmt::format("table {}: {}", name_, why));
  };

  std::set<std::string_view> names;
  for (const Row& row : rows_) {
    if (!names.insert(row.name).second) refuse(fmt::format("two rows are named {}", row.name));
    const std::string_view why = row_error(row, symbols_, domain_);
    if (!why.empty()) refuse(fmt::format("row {} {}", row.name, why));
  }

  for (const State& state : domain_.states) {
    if (domain_.state(state.code) != state) refuse(fmt::format("{} shares its code", state.name));
    for (const Event& event : domain_.events) {
      std::vector<const Row*> candidates;
      for (const Row& row : rows_) {
        if (has(row.in, state) && has(row.on, event)) candidates.push_back(&row);
      }
      const std::string problem =
          gap_or_overlap(candidates, {}, fmt::format("{} in {}", event.name, state.name));
      if (!problem.empty()) refuse(problem);
    }
  }
}

}  // namespace atomesh::gen
