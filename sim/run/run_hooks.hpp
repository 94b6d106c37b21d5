// Where a caller can extend a run. flows/run uses it for the recording and the files made from it.
#pragma once

#include "sim/model/simulation.hpp"
#include "sim/program/loaded_program.hpp"
#include "sim/run/output_files.hpp"
#include "sim/run/result.hpp"
#include "sim/run/workload.hpp"
#include "tb/driver/monitor.hpp"

namespace atomesh::sim {

/// The functions are called in this order, and by default do nothing. If one throws, the run
/// commits none of its outputs.
class RunHooks {
 public:
  virtual ~RunHooks() = default;

  /// Before anything is built: checks the caller's own input, and adds its outputs.
  virtual void prepare(const Workload& /*workload*/, OutputFiles& /*outputs*/) {}

  /// Before the system's model is built and started. Returns a monitor for the driver, or null.
  virtual tb::Monitor* attach(StartOptions& /*start*/) { return nullptr; }

  /// With a C program's process, before its first instruction. It lives until the run stops.
  virtual void observe(LoadedProgram& /*process*/) {}

  /// Before cycle 0, and after any fast-forwarded set-up.
  virtual void starting(Simulation& /*simulation*/) {}

  /// After the last cycle, while the simulation lives. A program's files are not yet saved, and its
  /// exit status is not yet in the outcome.
  virtual void simulated(const tb::Outcome& /*outcome*/) {}

  /// After the run, whatever its verdict: writes and closes the outputs that prepare() added.
  virtual void finish(const Workload& /*workload*/, const Result& /*result*/) {}
};

}  // namespace atomesh::sim
