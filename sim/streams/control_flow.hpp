// Follows a block's branches without running it.
#pragma once

#include <map>
#include <optional>
#include <utility>

#include "sim/streams/code.hpp"

namespace atomesh::sim::stream {

/// Refuses a block whose nesting is wrong whichever way its branches go. A mistake that depends on
/// them is left to the run.
void check_nesting(const Block& block, const Source& source);

/// Finds where execution continues after a `cancel`. The block's cores share its cached results.
class EndFinder {
 public:
  explicit EndFinder(const Block& block) : block_(block) {}

  /// The outermost `end` that can be reached from the `cancel`, at `depth`. If there is none, the
  /// one that can be reached from its outermost `begin`.
  std::optional<std::uint32_t> find(std::uint32_t begin, std::uint32_t cancel, unsigned depth);

 private:
  /// An instruction, and the depth before it.
  using Step = std::pair<std::uint32_t, unsigned>;
  /// By instruction. A path that closes all levels from one depth also does so from each lesser
  /// depth, so the search need not visit an instruction again at a greater depth.
  using LeastDepths = std::map<std::uint32_t, unsigned>;

  /// Where paths fork, the one that does not take the branch comes first.
  std::optional<std::uint32_t> search(Step from);

  const Block& block_;
  std::map<Step, std::uint32_t> found_;
  LeastDepths dead_ends_;
};

}  // namespace atomesh::sim::stream
