// The built-in workloads, by name. docs/reference/workloads.md describes them and their settings.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "tb/program.hpp"

namespace atomesh::sim {

struct WorkloadInfo {
  std::string_view name;
  std::string_view summary;
};

std::vector<WorkloadInfo> builtin_workloads();

/// `settings` holds the `--set` pairs, except those that belong to the run, such as `stalls`.
/// Throws std::invalid_argument for an unknown name or key, a bad value, or too small a platform.
tb::Workload make_workload(std::string_view name,
                           const std::map<std::string, std::string>& settings, std::uint64_t seed,
                           const tb::Platform& platform);

}  // namespace atomesh::sim
