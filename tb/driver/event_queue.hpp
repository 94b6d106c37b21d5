// Schedules the cores: their wake-up times, and the flags that they wait for.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <queue>
#include <utility>
#include <vector>

#include "tb/driver/core_state.hpp"

namespace atomesh::tb {

/// Maintains CoreState::wake.
class EventQueue {
 public:
  explicit EventQueue(std::vector<CoreState>& cores) : cores_(cores) {}

  void wake_at(CoreId core, Cycle cycle);

  /// Both take at least a cycle, so it does not matter which of the two comes first within one.
  void signal(CoreId core, unsigned flag, Cycle now);
  void await(CoreId core, const Await& await, Cycle now);

  /// The first cycle in which a core wakes, or kNever.
  [[nodiscard]] Cycle next() const { return wakeups_.empty() ? kNever : wakeups_.top().first; }

  /// Removes and returns the lowest-numbered core that wakes in this cycle.
  std::optional<CoreId> take_due(Cycle now);

 private:
  using Wakeup = std::pair<Cycle, CoreId>;

  struct Flag {
    bool set = false;
    std::map<CoreId, Cycle> waiting;  ///< With Await::until, which may have passed.
  };

  std::vector<CoreState>& cores_;
  std::priority_queue<Wakeup, std::vector<Wakeup>, std::greater<>> wakeups_;
  std::map<unsigned, Flag> flags_;
};

}  // namespace atomesh::tb
