// What the RTL around the tables demands of them: a row for each event that it presents, and no
// state or action for which it has no unit.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "gen/protocols/table_draft.hpp"

namespace atomesh::gen {

/// For the cache, then for the directory: the events that the system's units raise, and those that
/// the rows for them cause in turn.
std::array<std::vector<script::Occurrence>, 2> events_that_occur(
    const System& system, const script::TableDraft& cache, const script::TableDraft& directory);

/// "undo-log or memory", if the RTL performs the action only under those. Otherwise empty.
std::string versioning_needed_for(const Action& action);

/// Throws std::invalid_argument, with the file and line, if the RTL cannot do what a table says.
void check_fit(const Table& cache, const Table& directory, const System& system,
               const script::TableDraft& cache_draft);

}  // namespace atomesh::gen
