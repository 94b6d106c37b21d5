#include "gen/table/table_mutant.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

namespace atomesh::gen {
namespace {

bool is_transient(const State& state) { return state.kind == State::Kind::Transient; }

template <typename T>
std::vector<T> in_both(std::vector<T> these, const std::vector<T>& those) {
  std::erase_if(these,
                [&](const T& it) { return std::count(those.begin(), those.end(), it) == 0; });
  return these;
}

/// Those of `row`'s cases that `other` would get if the predicate were inverted, with its actions.
std::optional<Row> taken_over(const Row& row, const Predicate& flipped, Row other) {
  other.in = in_both(other.in, row.in);
  other.on = in_both(other.on, row.on);
  if (other.in.empty() || other.on.empty()) return std::nullopt;
  const std::vector<Guard::Literal>& own = row.when.literals;
  Guard when = row.when;
  for (const Guard::Literal& literal : other.when.literals) {
    const auto same = std::find_if(
        own.begin(), own.end(), [&](const auto& it) { return it.predicate == literal.predicate; });
    if (same == own.end()) {
      when.literals.push_back(literal);
    } else if ((same->value == literal.value) == (literal.predicate == flipped)) {
      return std::nullopt;
    }
  }
  other.when = when;
  return other;
}

/// Those states of `part` in which it does something else than `row`.
std::vector<State> differing_states(const Row& part, const Row& row) {
  std::vector<State> states = part.in;
  if (!part.impossible.empty() || part.then != row.then || part.stall != row.stall) return states;
  std::erase_if(states, [&](const State& state) {
    return part.next.value_or(state) == row.next.value_or(state);
  });
  return states;
}

class RowMutator {
 public:
  RowMutator(const Table& table, const Row& row, std::vector<TableMutant>& mutants)
      : table_(table), row_(row), mutants_(mutants) {}

  void drop_actions() {
    if (row_.stall) add("without its stall").stall = false;
    for (const Action& action : row_.then) {
      std::erase(add(fmt::format("without {}.{}", action.resource, action.name)).then, action);
    }
  }

  /// A row that starts no wait has no transient state to go to.
  void change_next_state() {
    if (row_.stall) return;
    const bool waits = row_.next && is_transient(*row_.next);
    for (const State& state : table_.domain().states) {
      const bool unchanged = row_.next ? state == *row_.next : row_.in == std::vector{state};
      if (unchanged || (is_transient(state) && !waits)) continue;
      add(fmt::format("to {}", state.name)).next = state;
    }
    if (row_.next && row_.in.size() > 1) add("staying").next.reset();
  }

  /// A flip must lead to a row that does something else. One that leads only to impossible rows
  /// would say no more than that the row is reached.
  void flip_guards() {
    for (const Guard::Literal& literal : row_.when.literals) {
      Rows instead;
      for (const Row& other : table_.rows()) {
        if (auto part = taken_over(row_, literal.predicate, other))
          instead.push_back(std::move(*part));
      }
      const auto differs = [&](const Row& part) {
        return part.impossible.empty() && !differing_states(part, row_).empty();
      };
      if (std::none_of(instead.begin(), instead.end(), differs)) continue;
      add(fmt::format("with {} flipped", literal.predicate.name));
      mutants_.back().replacement = std::move(instead);
      mutants_.back().flipped = literal;
    }
  }

 private:
  /// Gives the new mutant's copy of the row, to be changed.
  Row& add(const std::string& change) {
    mutants_.push_back(
        {fmt::format("{}.{} {}", table_.name(), row_.name, change), table_.name(), row_, {row_}});
    return mutants_.back().replacement.front();
  }

  const Table& table_;
  const Row& row_;
  std::vector<TableMutant>& mutants_;
};

}  // namespace

Rows TableMutant::differences() const {
  Rows parts = replacement;
  for (Row& part : parts) part.in = differing_states(part, row);
  std::erase_if(parts, [](const Row& part) { return part.in.empty(); });
  return parts;
}

std::vector<TableMutant> table_mutants(const Table& table) {
  std::vector<TableMutant> mutants;
  for (const Row& row : table.rows()) {
    if (!row.impossible.empty()) continue;
    RowMutator mutator(table, row, mutants);
    mutator.drop_actions();
    mutator.change_next_state();
    mutator.flip_guards();
  }
  return mutants;
}

Table mutated(const Table& table, const TableMutant& mutant) {
  static std::set<std::string> new_names;  // A row does not own its name.
  Rows rows = table.rows();
  const std::string_view name = mutant.row.name;
  Rows replacement = mutant.replacement;
  for (Row& row : replacement) {
    if (row.name != name)
      row.name = *new_names.insert(fmt::format("{}_as_{}", name, row.name)).first;
  }
  const auto place = rows.erase(std::ranges::find(rows, name, &Row::name));
  rows.insert(place, replacement.begin(), replacement.end());
  return {table.name(), table.symbols(), table.domain(), std::move(rows)};
}

}  // namespace atomesh::gen
