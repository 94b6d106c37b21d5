// Plays a workload on a design, and judges the run.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>

#include "tb/design.hpp"
#include "tb/driver/monitor.hpp"
#include "tb/driver/outcome.hpp"
#include "tb/history/row.hpp"
#include "tb/program.hpp"

namespace atomesh::tb {

/// How slow a healthy design can be. The watchdog scales its patience by this.
struct Slowness {
  Cycle miss = 100;     ///< One miss, with no other traffic.
  Cycle pause = 65536;  ///< The timers that a request may have to sit out, one after the other.
  std::uint64_t waits = 256;  ///< How often a policy may make one request wait.
  std::uint64_t losses = 0;   ///< How often one transaction may abort before the design steps in.
};

struct PlayOptions {
  Cycle max_cycles = kNever;       ///< The cores must have ended by this cycle.
  HistorySink* history = nullptr;  ///< Gets every row, also if the run is cut short.
  bool check = true;               ///< False leaves out the checker and its sweep, for benchmarks.
  Monitor* monitor = nullptr;
  Slowness slowness;
  const std::atomic<bool>* interrupt = nullptr;  ///< Ends the run once it is true.

  /// Called many times a second with the present cycle and the requests answered so far.
  std::function<void(Cycle, std::uint64_t)> progress;
};

/// Plays the cores' programs from cycle 0 to their end, lets the write buffers drain, plays the
/// epilogue, and sweeps the touched memory. A failed check or a hang is an Outcome like any other.
/// Throws std::invalid_argument if the workload turns out to be bad input.
Outcome play(Design& design, const Platform& platform, Workload workload,
             const PlayOptions& options = {});

}  // namespace atomesh::tb
