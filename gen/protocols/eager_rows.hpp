// The L1's rows for eager conflict detection, which the cache that holds the line performs.
#pragma once

#include "gen/protocols/mesi_rows.hpp"

namespace atomesh::gen::l1 {

/// Transactional loads and stores that hit, except the first store to a line.
Rows transactional_hits();

/// Handles every invalidation, refusal and Retry. Without a policy module, conflicts are resolved
/// as `writer-wins`.
Rows eager_conflicts(const Scope& scope, bool has_module, bool overflows);

}  // namespace atomesh::gen::l1
