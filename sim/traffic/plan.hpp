// What the workload `traffic` is asked to measure.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "gen/config/system.hpp"
#include "sim/workloads/workload_catalog.hpp"

namespace atomesh::sim::traffic {

inline constexpr WorkloadInfo kInfo{"traffic",
                                    "synthetic packets on the mesh alone: latency against load"};

enum class Pattern : std::uint8_t { Uniform, Transpose, HotSpot };

std::string_view name(Pattern pattern);

struct Plan {
  gen::MeshShape mesh;
  unsigned hop_cycles = 1;
  std::uint64_t seed = 1;
  Pattern pattern = Pattern::Uniform;
  unsigned hot_percent = 20;
  unsigned packet_flits = 1;
  std::uint32_t cycles = 10'000;  ///< Measured at each load.
  std::vector<double> loads;      ///< In flits a node a cycle. With none, a whole curve is taken.

  [[nodiscard]] unsigned nodes() const { return mesh.width * mesh.height; }
};

/// `settings` holds the `--set` pairs, less `stalls`. Throws std::invalid_argument.
Plan make_plan(const gen::System& system, const std::map<std::string, std::string>& settings,
               std::uint64_t seed);

}  // namespace atomesh::sim::traffic
