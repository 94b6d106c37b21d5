// The L1's rows for conflicts that the cache which holds the line finds at once.
#pragma once

#include "gen/protocols/mesi_rows.hpp"

namespace atomesh::gen::l1 {

/// Loads and stores that find their line, but for a first store.
Rows transactional_hits();

/// Every invalidation, refusal and Retry. Unless a policy's module judges, the rule is
/// `writer-wins`.
Rows eager_conflicts(const Scope& scope, bool judged, bool overflows);

}  // namespace atomesh::gen::l1
