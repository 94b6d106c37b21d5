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

struct Case {
  std::string_view table;
  State state;
  Event event;
  Guard when;
};

[[noreturn]] void refuse_case(const Case& it, const std::vector<const Row*>& matching) {
  std::string place = fmt::format("{} in {}", it.event.name, it.state.name);
  for (const auto& [predicate, value] : it.when.literals) {
    place += fmt::format(", {}{}", value ? "" : "!", predicate.name);
  }
  const auto located = [](const Row* row) {
    return row->place.line == 0 ? std::string(row->name)
                                : fmt::format("{} ({})", row->name, row->place.text());
  };
  TableFault fault(matching.empty()
                       ? fmt::format("table {}: no row for {}", it.table, place)
                       : fmt::format("table {}: rows {} and {} both match {}", it.table,
                                     located(matching[0]), located(matching[1]), place));
  if (!matching.empty()) fault.rows = {matching[0]->name, matching[1]->name};
  fault.state = it.state;
  fault.event = it.event;
  fault.when = it.when;
  throw std::move(fault);
}

/// Splits on one predicate at a time, up to the first case that no row matches, or that several do.
void require_one_row(const std::vector<const Row*>& rows, const Case& so_far) {
  for (const Row* row : rows) {
    for (const Guard::Literal& literal : row->when.literals) {
      const Predicate& split = literal.predicate;
      if (std::ranges::count(so_far.when.literals, split, &Guard::Literal::predicate) > 0) continue;
      for (const bool value : {false, true}) {
        std::vector<const Row*> left = rows;
        std::erase_if(left, [&](const Row* other) {
          return std::ranges::any_of(other->when.literals, [&](const auto& it) {
            return it.predicate == split && it.value != value;
          });
        });
        Case narrower = so_far;
        narrower.when.literals.push_back({split, value});
        require_one_row(left, narrower);
      }
      return;
    }
  }
  if (rows.size() != 1) refuse_case(so_far, rows);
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

const State& Domain::state(std::string_view name) const {
  const auto found = std::ranges::find(states, name, &State::name);
  if (found == states.end()) throw std::out_of_range(fmt::format("there is no state {}", name));
  return *found;
}

Table::Table(std::string_view name, ProtocolSymbols symbols, Domain domain, Rows rows)
    : name_(name),
      symbols_(std::move(symbols)),
      domain_(std::move(domain)),
      rows_(std::move(rows)) {
  const auto refuse = [&](std::string_view why, std::string_view row = {}) {
    TableFault fault(fmt::format("table {}: {}", name_, why));
    fault.rows = {row};
    throw std::move(fault);
  };

  std::set<std::string_view> names;
  for (const Row& row : rows_) {
    if (!names.insert(row.name).second) refuse(fmt::format("two rows are named {}", row.name));
    const std::string_view why = row_error(row, symbols_, domain_);
    if (!why.empty()) refuse(fmt::format("row {} {}", row.name, why), row.name);
  }

  for (const State& state : domain_.states) {
    if (domain_.state(state.code) != state) refuse(fmt::format("{} shares its code", state.name));
    for (const Event& event : domain_.events) {
      std::vector<const Row*> candidates;
      for (const Row& row : rows_) {
        if (has(row.in, state) && has(row.on, event)) candidates.push_back(&row);
      }
      require_one_row(candidates, {name_, state, event});
    }
  }
}

}  // namespace atomesh::gen
