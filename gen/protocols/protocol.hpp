// The tables that a system's caches and directories follow.
#pragma once

#include "gen/config/system.hpp"
#include "gen/table/table.hpp"

namespace atomesh::gen {

struct Protocol {
  Table l1;
  Table dir;
};

Protocol protocol_of(const System& system);

/// The tables that every policy module shares: its decisions are predicates, with rows for both
/// values of each.
Protocol protocol_under_any_policy(const System& system);

/// MESI, with eager conflict detection and an undo log if the system has transactions.
Table write_back_l1(const System& system);
Table write_back_dir(const System& system);

/// Write-through with invalidation. A transaction owns its lines at the directory, which queues
/// other requests for them.
Table write_through_l1(const System& system);
Table write_through_dir(const System& system);

/// A transaction's stores wait in a buffer, and its commit invalidates other copies.
Table lazy_l1();
Table lazy_dir();

/// Eager conflict detection, with old and new values side by side in a transactional cache.
Protocol herlihy_moss(const System& system);

/// Adds the rows that let an instruction cache read what the data caches have stored.
Protocol with_fetches(const Protocol& protocol, const System& system);

}  // namespace atomesh::gen
