// The cycles that each job is expected to take.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "tb/core_port.hpp"

namespace atomesh::flows {

using CyclesByJob = std::map<std::string, tb::Cycle>;

/// Throws std::invalid_argument unless the file is a baseline.
CyclesByJob read_baseline(const std::filesystem::path& file);

/// Returns an error message unless the job's cycles are within `percent` of the baseline's.
std::optional<std::string> drift(const CyclesByJob& baseline, const std::string& job,
                                 tb::Cycle cycles, double percent);

/// Updates these jobs, and keeps the file's others. Several processes may do so at once. A job with
/// 0 cycles has measured nothing, and is removed from both the file and `measured`.
void update_baseline(const std::filesystem::path& file, CyclesByJob& measured);

}  // namespace atomesh::flows
