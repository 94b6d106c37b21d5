// The tables that a system's caches and directories follow.
#pragma once

#include "gen/config/system.hpp"
#include "gen/table/table.hpp"

namespace atomesh::gen {

struct Protocol {
  Table l1;
  Table dir;

  /// No two rows of a protocol share a name. Throws std::out_of_range if there is none.
  [[nodiscard]] const Row& row(std::string_view name) const;
};

/// The rows of the system's protocol file that apply to it. They live as long as the process.
/// Throws std::invalid_argument, with the file and line, unless they make two complete tables.
const Protocol& protocol_of(const System& system);

/// The tables that every policy module shares: its decisions are predicates, with rows for both
/// values of each.
const Protocol& protocol_under_any_policy(const System& system);

}  // namespace atomesh::gen
