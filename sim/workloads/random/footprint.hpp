// The lines that each core's transaction has written, so that its open children can avoid them.
#pragma once

#include <algorithm>
#include <vector>

#include "sim/workloads/runtime/core.hpp"

namespace atomesh::sim::workloads {

class Footprints {
 public:
  explicit Footprints(const tb::Platform& platform)
      : line_bytes_(platform.line_bytes), cores_(platform.open_nesting ? platform.cores : 0) {}

  /// The state of a footprint, to restore after an abort or an open commit.
  struct Checkpoint {
    std::size_t written = 0;
    std::size_t ancestor_lines = 0;  ///< The first ones, written by an open child's ancestors.

    /// The same, within an open child that begins there.
    [[nodiscard]] Checkpoint opened() const { return {written, written}; }
  };

  [[nodiscard]] Checkpoint checkpoint(const Core& core) const {
    if (cores_.empty()) return {};
    return {cores_[core.id()].lines.size(), cores_[core.id()].ancestor_lines};
  }

  void restore(const Core& core, Checkpoint checkpoint) {
    if (cores_.empty()) return;
    cores_[core.id()].lines.resize(checkpoint.written);
    cores_[core.id()].ancestor_lines = checkpoint.ancestor_lines;
  }

  /// Whether the core may store there. If so, the line counts as written.
  bool claim(const Core& core, Address address) {
    if (cores_.empty()) return true;
    auto& [lines, ancestor_lines] = cores_[core.id()];
    const auto found = std::ranges::find(lines, address / line_bytes_);
    if (found != lines.end())
      return static_cast<std::size_t>(found - lines.begin()) >= ancestor_lines;
    lines.push_back(address / line_bytes_);
    return true;
  }

 private:
  struct Footprint {
    std::vector<Address> lines;
    std::size_t ancestor_lines = 0;
  };

  unsigned line_bytes_;
  std::vector<Footprint> cores_;  ///< Empty without open nesting.
};

}  // namespace atomesh::sim::workloads
