#include "sim/run/capacity_limits.hpp"

#include <fmt/core.h>

#include "support/byte_size.hpp"

namespace atomesh::sim {

CapacityLimits capacity_limits(const gen::System& system) {
  CapacityLimits limits{.cache_flags =
                            fmt::format("--cache-size {}, --ways {}",
                                        support::size_text(system.cache_size.count), system.ways)};
  if (!system.has_logs()) {
    limits.buffer = system.is_lazy() ? "speculative buffer" : "transactional cache";
    limits.buffer_flags = "--speculative-lines";
    limits.other_limit =
        fmt::format("{} more than {} lines ({})", system.is_lazy() ? "written" : "touched",
                    system.speculative_lines, limits.buffer_flags);
    return limits;
  }

  limits.buffer = "log";
  limits.buffer_flags = "--log-size, or logsize";
  if (system.writes_through()) {
    limits.other_limit =
        fmt::format("had to evict a line that it had written ({})", limits.cache_flags);
  } else if (system.nesting == "open") {
    limits.other_limit =
        fmt::format("stored, in an open child, to a set that an outer level had overflowed ({})",
                    limits.cache_flags);
  }
  return limits;
}

}  // namespace atomesh::sim
