// Groups of rows that every protocol has.
#pragma once

#include <vector>

#include "gen/table/table.hpp"

namespace atomesh::gen {

/// The same rows, of which those for these events apply only under `guard`.
Rows only_if(const Guard& guard, const std::vector<Event>& events, Rows rows);

}  // namespace atomesh::gen

namespace atomesh::gen::l1 {

/// What a cache does when another core's serial mode stops waiting for it.
Rows preemption(const std::vector<State>& states);

}  // namespace atomesh::gen::l1

namespace atomesh::gen::dir {

/// Reads and writes of the logs. They have no entries, so the bank presents them in `cleared`.
Rows log_traffic(const State& cleared, const std::vector<State>& other_stable);

/// Completes `rows` with what cannot happen in a bank that serves one command at a time.
Table table_of(const std::vector<State>& stable, const std::vector<State>& transient,
               const std::vector<Event>& commands, const Rows& rows);

}  // namespace atomesh::gen::dir
