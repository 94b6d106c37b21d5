// Which core goes on when: the alarm clocks, and the flags that cores wait for.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <queue>
#include <utility>
#include <vector>

#include "tb/driver/core_state.hpp"

namespace atomesh::tb {

/// Keeps CoreState::wake.
class EventQueue {
 public:
  explicit EventQueue(std::vector<CoreState>& cores) : cores_(cores) {}

  void wake_at(CoreId core, Cycle cycle);

  /// Both take at least a cycle, so it does not matter which of the two comes first within one.
  void signal(CoreId core, unsigned flag, Cycle now);
  void await(CoreId core, unsigned flag, Cycle now);

  /// The first cycle in which a core wakes, or kNever.
  [[nodiscard]] Cycle next() const { return alarms_.empty() ? kNever : alarms_.top().first; }

  /// Takes the lowest core that wakes in this cycle.
  std::optional<CoreId> take_due(Cycle now);

 private:
  using Alarm = std::pair<Cycle, CoreId>;

  struct Flag {
    bool set = false;
    std::vector<CoreId> waiting;
  };

  std::vector<CoreState>& cores_;
  std::priority_queue<Alarm, std::vector<Alarm>, std::greater<>> alarms_;
  std::map<unsigned, Flag> flags_;
};

}  // namespace atomesh::tb
