// Groups of rows that every protocol has.
#pragma once

#include <optional>
#include <vector>

#include "gen/table/table.hpp"

namespace atomesh::gen {

/// Adds `guard` to those of the rows that handle one of `events`.
Rows only_if(const Guard& guard, const std::vector<Event>& events, Rows rows);

}  // namespace atomesh::gen

namespace atomesh::gen::l1 {

/// The rows by which another core's serial mode aborts this cache's transaction.
Rows preemption(const std::vector<State>& states);

/// The rows of an early release. A line with R is in one of the states `read_in`, and never in one
/// of `others`. Without R it goes to `next`. `overflows` says that the cache has Ov bits.
Rows early_release(const std::vector<State>& read_in, const std::vector<State>& others,
                   const std::optional<State>& next, bool overflows);

}  // namespace atomesh::gen::l1

namespace atomesh::gen::dir {

/// Reads and writes of the logs. Log lines have no directory entries, so the bank presents them in
/// state `cleared`.
Rows log_traffic(const State& cleared, const std::vector<State>& other_stable);

/// Builds a directory table from `rows`, and adds the impossible rows of a bank that serves one
/// command at a time.
Table table_of(const std::vector<State>& stable, const std::vector<State>& transient,
               const std::vector<Event>& commands, const Rows& rows);

}  // namespace atomesh::gen::dir
