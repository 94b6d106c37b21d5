// A second, brute-force implementation of the checker's rules, to compare verdicts with.
#pragma once

#include "tests/tb/check/reference_machine.hpp"

namespace atomesh::test {

/// For a short history whose rows are well formed and well nested, whose sc rows each follow an ll,
/// and in which no two rows take effect in one cycle.
bool is_legal(const Rows& rows);

}  // namespace atomesh::test
