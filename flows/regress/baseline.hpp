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

/// Why the job's cycles are not the baseline's, if they are not within `percent` of them.
std::optional<std::string> drift(const CyclesByJob& baseline, const std::string& job,
                                 tb::Cycle cycles, double percent);

/// Sets these jobs, and keeps the file's others. Several processes may do so at once. A job of no
/// cycles has measured nothing, and is taken out of both the file and `measured`.
void update_baseline(const std::filesystem::path& file, CyclesByJob& measured);

}  // namespace atomesh::flows
