// Every small change to one row of a table: without an action or its stall, with another next
// state, or with a predicate flipped.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gen/table/table.hpp"

namespace atomesh::gen {

struct TableMutant {
  /// "l1.yield_dirty without line.Supply", "l1.evict_clean to M", "l1.evict_clean staying", or
  /// "dir.sc_alone with others flipped".
  std::string name;
  std::string_view table;
  Row row;  ///< As it is without the mutant.
  /// What happens instead; together they cover just that row's cases. Each has the name of the row
  /// whose actions it started from.
  Rows replacement;
  std::optional<Guard::Literal> flipped;  ///< As the row has it.

  /// The replacement, in only those cases in which it does something else than the row.
  [[nodiscard]] Rows differences() const;
};

/// For each row that is not impossible, in the table's order.
std::vector<TableMutant> table_mutants(const Table& table);

/// The table with the mutant in place. Like any table, it has exactly one row for each case.
Table mutated(const Table& table, const TableMutant& mutant);

}  // namespace atomesh::gen
