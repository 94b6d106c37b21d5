// Which units have something to do now, and which will wake later by themselves.
#pragma once

#include <bit>
#include <cstdint>
#include <queue>
#include <vector>

#include "tb/core_port.hpp"

namespace atomesh::sim {

class WakeQueue {
 public:
  explicit WakeQueue(std::size_t units)
      : awake_((units + 63) / 64), alarms_set_(units, tb::kNever) {}

  void wake(std::size_t unit) { awake_[unit / 64] |= 1ULL << unit % 64; }
  void rest(std::size_t unit) { awake_[unit / 64] &= ~(1ULL << unit % 64); }

  void wake_all() {
    std::fill(awake_.begin(), awake_.end(), ~0ULL);
    awake_.back() >>= 64 * awake_.size() - alarms_set_.size();
  }

  void wake_at(std::size_t unit, tb::Cycle time) {
    if (alarms_set_[unit] == time) return;
    alarms_set_[unit] = time;
    alarms_.emplace(time, unit);
  }

  /// Wakes the units whose time has come.
  void advance_to(tb::Cycle time) {
    for (; !alarms_.empty() && alarms_.top().first <= time; alarms_.pop())
      wake(alarms_.top().second);
  }

  /// `time` itself if a unit is awake, else that of the next alarm, else kNever.
  [[nodiscard]] tb::Cycle next_work(tb::Cycle time) const {
    for (const std::uint64_t word : awake_) {
      if (word != 0) return time;
    }
    return alarms_.empty() ? tb::kNever : alarms_.top().first;
  }

  /// In rising order. A unit that `visit` wakes may or may not be visited.
  template <typename Visit>
  void for_each_awake(Visit visit) {
    for (std::size_t word = 0; word < awake_.size(); ++word) {
      for (std::uint64_t bits = awake_[word]; bits != 0; bits &= bits - 1) {
        visit(64 * word + static_cast<std::size_t>(std::countr_zero(bits)));
      }
    }
  }

 private:
  using Alarm = std::pair<tb::Cycle, std::size_t>;

  std::vector<std::uint64_t> awake_;
  std::vector<tb::Cycle> alarms_set_;
  std::priority_queue<Alarm, std::vector<Alarm>, std::greater<>> alarms_;
};

}  // namespace atomesh::sim
