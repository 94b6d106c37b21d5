// The interface for observing a run while it is in progress.
#pragma once

#include <span>

#include "tb/driver/core_state.hpp"
#include "tb/driver/outcome.hpp"
#include "tb/history/row.hpp"

namespace atomesh::tb {

/// Receives the events of the counted stages of a run, and cannot change the run.
class Monitor {
 public:
  virtual ~Monitor() = default;

  /// The core's program has just made `state.request`.
  virtual void requested(CoreId core, const CoreState& state) = 0;
  /// A store that went to the write buffer has no `performed` here.
  virtual void answered(const Row& row) = 0;
  virtual void ended(CoreId core, Cycle now) = 0;

  /// As in Observer.
  virtual void phase_changed(CoreId core, Phase phase, Cycle since) = 0;
  virtual void store_performed(CoreId core) = 0;
  virtual void committed_serially(CoreId core) = 0;

  /// The last call of a stage, however it ends. `cycles` is Outcome::last_cycle().
  virtual void stopped(Verdict verdict, Cycle cycles, std::span<const CoreState> cores) = 0;
  /// Another stage begins, after one that has passed.
  virtual void resumed(Cycle now) = 0;
};

}  // namespace atomesh::tb
