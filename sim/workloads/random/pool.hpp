// Where the random tester's accesses go.
#pragma once

#include <vector>

#include "sim/workloads/runtime/builtin.hpp"

namespace atomesh::sim::workloads {

/// Takes line 0 and all the memory that the layout has left, and uses a little of it.
class Pool {
 public:
  Pool(Setup& setup, std::uint32_t hot_lines, std::uint32_t private_lines);

  /// One of the few lines that all cores contend for. They come in groups that overfill a set.
  Address hot_line(RandomGenerator& rng) const;

  /// One of the core's own lines, which others seldom access. They let a long transaction write
  /// many lines and still have a chance to commit. Some runs of consecutive steps overfill a set.
  [[nodiscard]] Address private_line(tb::CoreId core, std::uint32_t step) const;

  /// Usually a hot line, and sometimes a private line of any core.
  Address any_line(RandomGenerator& rng) const;

  /// A line for a conflict that the core stages: a hot line, the one that it is likely to share
  /// with its last rival, or one that is likely to be in no cache.
  Address staged_line(tb::CoreId core, RandomGenerator& rng) const;

  /// The `distance`th next line that maps to the same set.
  [[nodiscard]] Address in_same_set(Address line, unsigned distance) const;

 private:
  [[nodiscard]] std::uint32_t line_in_set(std::uint64_t set, std::uint64_t tag) const;

  Array lines_;
  unsigned cores_;
  unsigned ways_;
  unsigned sets_;
  std::uint32_t private_lines_;
  std::vector<Address> hot_;
};

}  // namespace atomesh::sim::workloads
