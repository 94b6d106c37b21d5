// From the WORKLOAD of a command line, and its `--set` pairs, to something to play.
#pragma once

#include <filesystem>
#include <optional>

#include "sim/run/run.hpp"

namespace atomesh::sim {

struct LoadedWorkload {
  tb::Workload workload;
  std::optional<traffic::Plan> traffic;       ///< In its place, for the mesh alone.
  std::optional<sparc::Launch> program;       ///< In its place, a C program.
  std::optional<std::filesystem::path> file;  ///< Where it was read from.
  unsigned stall_percent = 0;
};

/// A built-in name wins over a file of that name. Throws std::invalid_argument.
LoadedWorkload load_workload(const RunOptions& options);

}  // namespace atomesh::sim
