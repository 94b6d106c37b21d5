// Runs a program without the RTL. The cores run in round-robin time slices, and each transaction
// runs within one slice. A core that spins is parked: its slices are skipped until a word that it
// reads has changed.
#pragma once

#include <atomic>
#include <functional>

#include "sim/sparc/guest_process.hpp"
#include "tb/driver/outcome.hpp"
#include "tb/program.hpp"

namespace atomesh::sim::sparc {

struct FastForward {
  tb::Cycle max_cycles = tb::kNever;  ///< A cycle is an instruction of each core.
  bool skips_waits = true;  ///< Changes only the count of instructions, and the host's time.
  const std::atomic<bool>* interrupt = nullptr;
  std::function<void(tb::Cycle, std::uint64_t instructions)> progress;
};

/// Runs until a region of interest begins, or the program ends, and adds to `instructions`. After a
/// pass, no core is in a transaction unless the program has ended.
tb::Ending fast_forward(Process& process, const tb::Platform& platform, const FastForward& options,
                        std::uint64_t& instructions);

}  // namespace atomesh::sim::sparc
