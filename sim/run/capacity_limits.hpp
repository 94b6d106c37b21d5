// What limits the size of a transaction, as errors and explanations word it.
#pragma once

#include <string>

#include "gen/config/system.hpp"

namespace atomesh::sim {

struct CapacityLimits {
  std::string buffer;        ///< What holds a transaction's versions: "log", "speculative buffer".
  std::string buffer_flags;  ///< What sets its size: "--speculative-lines".
  std::string cache_flags;   ///< "--cache-size 16K, --ways 1".
  std::string other_limit;   ///< As in tb::Platform. Empty if the log is the only limit.
};

CapacityLimits capacity_limits(const gen::System& system);

}  // namespace atomesh::sim
