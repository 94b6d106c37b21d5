// Where the random tester's accesses go.
#pragma once

#include <vector>

#include "sim/workloads/runtime/builtin.hpp"

namespace atomesh::sim::workloads {

/// Takes line 0 and all the memory that the layout has left, and uses a little of it.
class Pool {
 public:
  Pool(Setup& setup, std::uint32_t hot_lines, std::uint32_t trail_length);

  /// One of the few lines that all cores fight over. They come in groups that overfill a set.
  Address hot_line(RandomGenerator& rng) const;

  /// A line of the core's own trail, which a long transaction follows so as to write many lines and
  /// still have a chance to commit. Here and there, neighbouring steps overfill a set.
  [[nodiscard]] Address trail_line(tb::CoreId core, std::uint32_t step) const;

  /// A hot line mostly, and at times one on anybody's trail.
  Address any_line(RandomGenerator& rng) const;

 private:
  [[nodiscard]] std::uint32_t line_in_set(std::uint64_t set, std::uint64_t tag) const;

  Array lines_;
  unsigned cores_;
  unsigned ways_;
  unsigned sets_;
  std::uint32_t trail_length_;
  std::vector<Address> hot_;
};

}  // namespace atomesh::sim::workloads
