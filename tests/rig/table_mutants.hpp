// Every small change to one row of a table, by name. docs/internals/tests.md describes the three
// kinds.
#pragma once

#include <string>
#include <vector>

#include "gen/table/table.hpp"

namespace atomesh::test {

struct TableMutant {
  /// "l1.yield_dirty without line.Supply", "l1.evict_clean to M", "l1.evict_clean staying", or
  /// "dir.sc_alone with others flipped".
  std::string name;
  std::size_t row = 0;  ///< The index of the row that it changes.
  /// What happens instead; together they cover just that row's cases. Each has the name of the row
  /// whose actions it started from.
  gen::Rows replacement;
};

/// For each row that is not impossible, in the table's order.
std::vector<TableMutant> table_mutants(const gen::Table& table);

/// The table with the mutant in place. Like any table, it has exactly one row for each case.
gen::Table mutated(const gen::Table& table, const TableMutant& mutant);

/// The same by name. Throws std::out_of_range if the table has no such mutant.
gen::Table mutated(const gen::Table& table, std::string_view name);

}  // namespace atomesh::test
