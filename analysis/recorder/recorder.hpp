// Fills a Recording as a run goes.
#pragma once

#include <memory>

#include "analysis/recording/recording.hpp"
#include "sim/model/model.hpp"
#include "sim/program/loaded_program.hpp"
#include "tb/driver/monitor.hpp"

namespace atomesh::analysis {

/// It keeps a few hundred bytes for each attempt, and beyond that only the selected event traces.
class Recorder : public tb::Monitor {
 public:
  /// Sets the hook in `options` through which the simulation reports to this recorder.
  virtual void listen(sim::StartOptions& options) = 0;

  /// For a compiled program, before its first instruction.
  virtual void observe(sim::LoadedProgram& process) = 0;

  /// The attempts and aborts until now. An abort's cost comes later, and the rest with finish().
  [[nodiscard]] virtual const Recording& so_far() const = 0;

  /// Once, after the run. The workload, the seed and the settings are left to the caller.
  virtual Recording finish(const tb::Outcome& outcome) = 0;
};

std::unique_ptr<Recorder> make_recorder(const gen::System& system, const RecordOptions& wanted);

}  // namespace atomesh::analysis
