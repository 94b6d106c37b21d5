// The settings of the driver for one run.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>

#include "tb/driver/monitor.hpp"
#include "tb/history/row.hpp"

namespace atomesh::tb {

/// How slow a correct design can be. The watchdog derives its timeouts from this.
struct Slowness {
  Cycle miss = 100;           ///< The latency of one miss, with no other traffic.
  Cycle pause = 65536;        ///< The sum of the timers that can delay one request.
  std::uint64_t waits = 256;  ///< How often a policy may make one request wait.
  std::uint64_t losses = 0;   ///< How often one transaction may abort before it is sure to commit.
};

struct DriveOptions {
  Cycle max_cycles = kNever;       ///< The cores must have ended by this cycle.
  HistorySink* history = nullptr;  ///< Gets every row, also if the run is cut short.
  bool check = true;               ///< False skips the checker and the final check, for benchmarks.
  Monitor* monitor = nullptr;
  Slowness slowness;
  const std::atomic<bool>* interrupt = nullptr;  ///< Ends the run once it is true.

  /// Called many times a second with the present cycle and the requests answered so far.
  std::function<void(Cycle, std::uint64_t)> progress;
};

}  // namespace atomesh::tb
