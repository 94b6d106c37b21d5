#include "tests/rig/table_mutants.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <stdexcept>

#include <fmt/core.h>

namespace atomesh::test {
namespace {

bool is_transient(const gen::State& state) { return state.kind == gen::State::Kind::Transient; }

template <typename T>
std::vector<T> in_both(std::vector<T> these, const std::vector<T>& those) {
  std::erase_if(these,
                [&](const T& it) { return std::count(those.begin(), those.end(), it) == 0; });
  return these;
}

/// Those of `row`'s cases that `other` would get if the predicate were inverted, with its actions.
std::optional<gen::Row> taken_over(const gen::Row& row, const gen::Predicate& flipped,
                                   gen::Row other) {
  other.in = in_both(other.in, row.in);
  other.on = in_both(other.on, row.on);
  if (other.in.empty() || other.on.empty()) return std::nullopt;
  const std::vector<gen::Guard::Literal>& own = row.when.literals;
  gen::Guard when = row.when;
  for (const gen::Guard::Literal& literal : other.when.literals) {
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

/// In the states of `part`.
bool acts_alike(const gen::Row& part, const gen::Row& row) {
  return part.then == row.then && part.stall == row.stall &&
         std::all_of(part.in.begin(), part.in.end(), [&](const gen::State& state) {
           return part.next.value_or(state) == row.next.value_or(state);
         });
}

class RowMutator {
 public:
  RowMutator(const gen::Table& table, std::size_t index, std::vector<TableMutant>& mutants)
      : table_(table), index_(index), row_(table.rows()[index]), mutants_(mutants) {}

  void drop_actions() {
    if (row_.stall) add("without its stall").stall = false;
    for (const gen::Action& action : row_.then) {
      std::erase(add(fmt::format("without {}.{}", action.resource, action.name)).then, action);
    }
  }

  /// A row that starts no wait has no transient state to go to.
  void change_next_state() {
    if (row_.stall) return;
    const bool waits = row_.next && is_transient(*row_.next);
    for (const gen::State& state : table_.domain().states) {
      const bool unchanged = row_.next ? state == *row_.next : row_.in == std::vector{state};
      if (unchanged || (is_transient(state) && !waits)) continue;
      add(fmt::format("to {}", state.name)).next = state;
    }
    if (row_.next && row_.in.size() > 1) add("staying").next.reset();
  }

  /// A flip must lead to a row that does something else. One that leads only to impossible rows
  /// would say no more than that the row is reached.
  void flip_guards() {
    for (const gen::Guard::Literal& literal : row_.when.literals) {
      gen::Rows instead;
      for (const gen::Row& other : table_.rows()) {
        if (auto part = taken_over(row_, literal.predicate, other))
          instead.push_back(std::move(*part));
      }
      const auto differs = [&](const gen::Row& part) {
        return part.impossible.empty() && !acts_alike(part, row_);
      };
      if (std::none_of(instead.begin(), instead.end(), differs)) continue;
      add(fmt::format("with {} flipped", literal.predicate.name));
      mutants_.back().replacement = std::move(instead);
    }
  }

 private:
  /// Gives the new mutant's copy of the row, to be changed.
  gen::Row& add(const std::string& change) {
    mutants_.push_back({fmt::format("{}.{} {}", table_.name(), row_.name, change), index_, {row_}});
    return mutants_.back().replacement.front();
  }

  const gen::Table& table_;
  std::size_t index_;
  const gen::Row& row_;
  std::vector<TableMutant>& mutants_;
};

}  // namespace

std::vector<TableMutant> table_mutants(const gen::Table& table) {
  std::vector<TableMutant> mutants;
  for (std::size_t index = 0; index < table.rows().size(); ++index) {
    if (!table.rows()[index].impossible.empty()) continue;
    RowMutator mutator(table, index, mutants);
    mutator.drop_actions();
    mutator.change_next_state();
    mutator.flip_guards();
  }
  return mutants;
}

gen::Table mutated(const gen::Table& table, const TableMutant& mutant) {
  static std::set<std::string> new_names;  // A row does not own its name.
  gen::Rows rows = table.rows();
  const std::string_view name = rows.at(mutant.row).name;
  gen::Rows replacement = mutant.replacement;
  for (gen::Row& row : replacement) {
    if (row.name != name)
      row.name = *new_names.insert(fmt::format("{}_as_{}", name, row.name)).first;
  }
  const auto place = rows.erase(rows.begin() + static_cast<std::ptrdiff_t>(mutant.row));
  rows.insert(place, replacement.begin(), replacement.end());
  return {table.name(), table.symbols(), table.domain(), std::move(rows)};
}

gen::Table mutated(const gen::Table& table, std::string_view name) {
  for (const TableMutant& mutant : table_mutants(table)) {
    if (mutant.name == name) return mutated(table, mutant);
  }
  throw std::out_of_range(fmt::format("there is no mutant `{}`", name));
}

}  // namespace atomesh::test
