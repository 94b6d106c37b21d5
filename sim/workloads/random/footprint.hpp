// The lines that each core's transaction has written, so that its open children can keep off them.
#pragma once

#include <algorithm>
#include <vector>

#include "sim/workloads/runtime/core.hpp"

namespace atomesh::sim::workloads {

class Footprints {
 public:
  explicit Footprints(const tb::Platform& platform)
      : line_bytes_(platform.line_bytes), cores_(platform.open_nesting ? platform.cores : 0) {}

  /// A moment of a transaction, to come back to after an abort or an open commit.
  struct Mark {
    std::size_t written = 0;
    std::size_t barred = 0;  ///< The first so many lines are those of an open child's ancestors.

    /// The same, within an open child that begins there.
    [[nodiscard]] Mark opened() const { return {written, written}; }
  };

  [[nodiscard]] Mark mark(const Core& core) const {
    if (cores_.empty()) return {};
    return {cores_[core.id()].lines.size(), cores_[core.id()].barred};
  }

  void go_back(const Core& core, Mark mark) {
    if (cores_.empty()) return;
    cores_[core.id()].lines.resize(mark.written);
    cores_[core.id()].barred = mark.barred;
  }

  /// Whether the core may store there. If so, the line counts as written.
  bool claim(const Core& core, Address address) {
    if (cores_.empty()) return true;
    auto& [lines, barred] = cores_[core.id()];
    const auto found = std::ranges::find(lines, address / line_bytes_);
    if (found != lines.end()) return static_cast<std::size_t>(found - lines.begin()) >= barred;
    lines.push_back(address / line_bytes_);
    return true;
  }

 private:
  struct Footprint {
    std::vector<Address> lines;
    std::size_t barred = 0;
  };

  unsigned line_bytes_;
  std::vector<Footprint> cores_;  ///< Empty without open nesting.
};

}  // namespace atomesh::sim::workloads
