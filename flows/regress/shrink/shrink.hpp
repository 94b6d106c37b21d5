// Shrinks a failing run to a short stream that fails in the same way.
#pragma once

#include <cstdint>
#include <string>

#include "sim/run/run.hpp"

namespace atomesh::flows {

struct Shrunk {
  std::string stream;   ///< For the run's system and seed. Empty if there is none.
  unsigned stalls = 0;  ///< The `stalls` setting that it needs.
  std::string summary;  ///< One line: how far it has shrunk and how it fails, or why there is none.
};

/// Repeats the run, and searches until nothing more can be removed, `seconds` have passed, or
/// `options.interrupt` is set. The stream that it returns has been run, and has failed. The
/// workload must be replayable: see sim::Workload::why_not_replayable().
Shrunk shrink(const sim::RunOptions& options, std::uint64_t seconds);

}  // namespace atomesh::flows
