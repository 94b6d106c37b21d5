// What a running program has on any kind of CPU: its memory, its devices, a debugger's view of its
// cores, and in the end a result.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gen/config/system.hpp"
#include "sim/program/executable.hpp"
#include "sim/program/heap_tracker.hpp"
#include "sim/program/host_devices.hpp"
#include "sim/program/process_memory.hpp"
#include "sim/program/regions_of_interest.hpp"
#include "tb/driver/outcome.hpp"

namespace atomesh::sim {

/// How CPUs without shadow registers have left their aborted transactions.
struct AbortInterrupts {
  std::uint64_t raised = 0;
  std::uint64_t ended_in_reset = 0;  ///< The CPU did not resume in time.
};

struct ProgramResult {
  CpuKind cpu = CpuKind::Sparc;
  std::vector<std::string> arguments;  ///< Without the program's name.
  std::optional<int> exit_status;
  std::uint64_t instructions = 0;  ///< Through the RTL.
  std::uint64_t fast_forwarded = 0;
  std::vector<Region> regions;
  std::optional<AbortInterrupts> abort_interrupts;
  Inputs inputs;
  Outputs outputs;
  bool outputs_saved = false;
  double fast_forward_seconds = 0;
};

class LoadedProgram {
 public:
  /// `arguments` start with the program's name. The system must have passed check_fit().
  LoadedProgram(std::shared_ptr<const Executable> program, const gen::System& system,
                const std::vector<std::string>& arguments, const Console& console);
  LoadedProgram(const LoadedProgram&) = delete;
  LoadedProgram& operator=(const LoadedProgram&) = delete;
  virtual ~LoadedProgram() = default;

  /// From here on, `heap_blocks` and calls() are kept up to date.
  virtual void follow_calls() { heap_tracker.emplace(*executable, heap_blocks); }

  /// Of the instruction that makes the core's request, or else of the one that it has reached.
  [[nodiscard]] virtual Address pc(tb::CoreId core) const = 0;

  /// The PCs of the calls that lead to pc(), from the innermost on, as far as they are known.
  [[nodiscard]] virtual std::vector<Address> calls(tb::CoreId core) = 0;

  /// A region may begin inside a transaction, but markers count only once they cannot be rolled
  /// back: when they `are_final`.
  void count_markers(const Markers& markers, bool are_final);

  /// Flushes the output, saves the files and fills in `result`. A program that has failed, or has
  /// exited with a status other than 0, turns an outcome that passes into `wrong`.
  void conclude(tb::Outcome& outcome, RtlStatistics statistics, ProgramResult& result);

  std::shared_ptr<const Executable> executable;
  Memory memory;
  HostDevices devices;
  HeapBlocks heap_blocks;
  std::optional<HeapTracker> heap_tracker;
  bool in_region = false;
  unsigned open_markers = 0;  ///< Begin markers that have no matching end yet.

 private:
  [[nodiscard]] std::string complaint() const;

  std::vector<std::string> arguments_;
  bool saves_files_;
};

}  // namespace atomesh::sim
