// A mutant: a design that differs from the product in one respect.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gen/table/table.hpp"

namespace atomesh::test {

/// Another expression in one place of the hand-written RTL.
struct Patch {
  std::string_view module;  ///< Without the prefix.
  /// Text that the module holds exactly once, white space aside. The expression is the part in
  /// [[ ]], or else all.
  std::string_view place;
  std::string_view instead;
  /// A statement for each clock edge, if `instead` needs a register. That is `memo`, of 64 bits.
  std::string_view remember;
};

/// Other actions and another next state for one row. Its states, events and guard may narrow the
/// cases in which that holds; if left empty, they do not.
struct RowChange {
  std::string row;  ///< As in "l1.yield_dirty".
  gen::Row instead;
};

struct Mutant {
  std::string name;
  std::vector<Patch> patches;
  std::vector<RowChange> rows;
};

using Mutants = std::vector<Mutant>;

/// Each undoes one rule that closes a race, or that keeps a protocol from starving or hanging.
Mutants write_back_rules();
Mutants write_through_rules();
/// The same for the parts that the protocols share.
Mutants shared_rules();
/// The same for the logic around a policy's module.
Mutants policy_rules();
/// The same for the lazy protocol under any scheme, for two of its schemes, and for Herlihy-Moss.
Mutants lazy_rules();
Mutants signature_rules();
Mutants tid_rules();
Mutants herlihy_moss_rules();

/// Mutants of a table that no run distinguishes from the product.
struct Survivors {
  enum class Difference {
    None,    ///< No run can take a cycle more or less.
    Cycles,  ///< Every run passes, but a baseline of cycle counts may notice.
  };
  Difference difference;
  std::string_view why;
  std::vector<std::string_view> names;
};

std::vector<Survivors> write_back_survivors();
std::vector<Survivors> write_through_survivors();
std::vector<Survivors> policy_survivors();

}  // namespace atomesh::test
