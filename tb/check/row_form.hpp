// The rules that one row must meet by itself: sizes, filled columns and the order of its cycles.
#pragma once

#include "tb/check/violation.hpp"
#include "tb/history/row.hpp"

namespace atomesh::tb::check {

/// Throws a Violation, which names the row as `origin`, unless the row is well formed.
void check_form(const Row& row, const Origin& origin);

}  // namespace atomesh::tb::check
