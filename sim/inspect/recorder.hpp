// Fills a Recording as a run goes.
#pragma once

#include <memory>

#include "sim/inspect/recording.hpp"
#include "sim/model/model.hpp"
#include "tb/driver/onlooker.hpp"

namespace atomesh::sim::inspect {

/// It keeps a few hundred bytes for each attempt, and beyond that only the stories that are wanted.
class Recorder : public tb::Onlooker {
 public:
  /// Has a simulation that is started with these options report here.
  virtual void listen(StartOptions& options, Engine engine) = 0;

  /// Once, after the run. The workload, the seed and the settings are left to the caller.
  virtual Recording finish(const tb::Outcome& outcome) = 0;
};

std::unique_ptr<Recorder> make_recorder(const gen::System& system, const Wanted& wanted);

}  // namespace atomesh::sim::inspect
