// From a run that fails to a short stream that fails in the same way.
#pragma once

#include <cstdint>
#include <string>

#include "sim/run/run.hpp"

namespace atomesh::flows {

struct Shrunk {
  std::string stream;   ///< For the run's system and seed. Empty if there is none.
  unsigned stalls = 0;  ///< The percentage that it needs.
  std::string account;  ///< One line: how far it has shrunk and how it fails, or why there is none.
};

/// Runs `options` again, and searches until nothing more can go, `seconds` are up, or
/// `options.interrupt` is set. The stream has been seen to fail. The workload must be one that
/// can be replayed: see sim::Workload::why_not_replayable().
Shrunk shrink(const sim::RunOptions& options, std::uint64_t seconds);

}  // namespace atomesh::flows
