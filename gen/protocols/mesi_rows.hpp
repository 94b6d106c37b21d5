// The rows of plain MESI, on which three protocols build.
#pragma once

#include "gen/table/table.hpp"

namespace atomesh::gen::l1 {

/// Where MESI's rows apply. Without transactions that is everywhere.
struct Scope {
  Guard plain;      ///< The access is outside a transaction.
  Guard no_ov;      ///< The set has no Ov.
  Guard unwritten;  ///< The line has no W.
  Guard unread;     ///< The line has no R.
};

Domain mesi_domain();

Rows loads(const Scope& scope);
Rows stores(const Scope& scope);
Rows evictions(const Scope& scope);
Rows invalidations(const Scope& scope);

/// All but Retry, for which a table takes one of the next two.
Rows responses();
Rows lost_upgrades();
Row retry_of_any_miss();

}  // namespace atomesh::gen::l1

namespace atomesh::gen::dir {

/// Whether an owner may hold the line in S, and so ask to upgrade it.
Rows requests(bool owner_may_share = false);
Rows replies(const Guard& accepted);
/// `ownerless` are any stable states besides I and S in which no cache may write.
Rows write_backs(const std::vector<Event>& puts, const std::vector<State>& ownerless = {});

// What transactions add.
Rows refusals();
Row sole_sharer_writes();
Row sticky_write_back();

}  // namespace atomesh::gen::dir
