// The rows of plain MESI, on which three protocols build.
#pragma once

#include "gen/table/table.hpp"

namespace atomesh::gen::l1 {

/// The guards under which plain MESI's rows apply. Without transactions they are all empty.
struct Scope {
  Guard plain;      ///< The access is outside a transaction.
  Guard no_ov;      ///< The set's Ov bit is clear.
  Guard unwritten;  ///< The line's W bit is clear.
  Guard unread;     ///< The line's R bit is clear.
};

Domain mesi_domain();

Rows loads(const Scope& scope);
Rows stores(const Scope& scope);
Rows evictions(const Scope& scope);
Rows invalidations(const Scope& scope);

/// Handles every response but Retry, for which a table adds one of the next two.
Rows responses();
Rows lost_upgrades();
Row retry_of_any_miss();

}  // namespace atomesh::gen::l1

namespace atomesh::gen::dir {

/// `owner_may_share` says that an owner may hold the line in S, and so send an Upgrade.
Rows requests(bool owner_may_share = false);
Rows snoop_responses(const Guard& accepted);
/// `ownerless` are any stable states besides I and S in which no cache may write.
Rows write_backs(const std::vector<Event>& puts, const std::vector<State>& ownerless = {});

// Rows that only transactional protocols have.
Rows refusals();
Row sole_sharer_writes();
Row sticky_write_back();

}  // namespace atomesh::gen::dir
