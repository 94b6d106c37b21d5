// A program's regions of interest: the markers that bracket them, and what is counted in each.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "tb/core_port.hpp"

namespace atomesh::sim {

/// The region-of-interest markers that a processor has executed, and that are not yet applied.
struct Markers {
  unsigned begins = 0;
  unsigned ends = 0;

  bool operator==(const Markers&) const = default;
};

/// What all cores have done in one region of interest.
struct Region {
  tb::Cycle cycles = 0;
  std::uint64_t instructions = 0;
  std::uint64_t commits = 0;
  std::uint64_t aborts = 0;
};

/// What the cores have done on the RTL.
struct RtlStatistics {
  std::uint64_t instructions = 0;  ///< Including those of aborted attempts.
  std::vector<Region> regions;
  std::optional<tb::Cycle> region_began;  ///< Set while the last region is in progress.

  void begin_region(tb::Cycle now) {
    regions.emplace_back();
    region_began = now;
  }

  /// Does nothing outside a region.
  void end_region(tb::Cycle now) {
    if (region_began) regions.back().cycles = now - *region_began;
    region_began.reset();
  }
};

}  // namespace atomesh::sim
