// Skips iterations of spin loops on the RTL, while all cores wait for the end of a pause.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "sim/sparc/isa/cpu.hpp"

namespace atomesh::sim::sparc {

/// A load that hits changes nothing in the design, but it occupies its cache for a cycle, and so
/// may delay a snoop. Iterations are therefore skipped only while no snoop can come: every core
/// sleeps, pauses, or repeats a loop of loads that hit. Each loop then has a fixed period, until
/// the first pause ends.
class SpinSkipper {
 public:
  /// No message stays in the design for `settling_time` cycles after the access that caused it.
  SpinSkipper(unsigned cores, tb::Cycle settling_time)
      : loops_(cores), settling_time_(settling_time) {}

  /// A core has done something other than computing and hitting in its caches.
  void disturb(tb::Cycle now) {
    settled_ = now + settling_time_;
    spinning_ = 0;
  }

  void store_buffered() { ++buffered_stores_; }
  void store_performed(tb::Cycle now);

  /// The core executes nothing before `until`, unless another wakes it.
  void stop(tb::CoreId core, tb::Cycle until);
  void resume(tb::CoreId core, tb::Cycle now);
  [[nodiscard]] bool has_pauses() const { return !pauses_.empty(); }

  /// Call this before each instruction. Returns for how many cycles the core may idle first: a
  /// whole number of its loop's periods.
  tb::Cycle cycles_to_skip(tb::CoreId core, const Cpu& cpu, tb::Cycle now) {
    return has_pauses() && buffered_stores_ == 0 && now >= settled_ ? follow(core, cpu, now) : 0;
  }

 private:
  struct Loop {
    std::optional<Cpu> start;
    tb::Cycle began = 0;
    std::uint64_t instructions = 0;  ///< Until it has returned to `start` once.
    tb::Cycle period = 0;            ///< 0 until then.
  };

  tb::Cycle follow(tb::CoreId core, const Cpu& cpu, tb::Cycle now);

  std::vector<Loop> loops_;
  tb::Cycle settling_time_;
  tb::Cycle settled_ = 0;
  std::map<tb::CoreId, tb::Cycle> pauses_;  ///< When each ends.
  std::size_t stopped_ = 0;
  std::size_t spinning_ = 0;  ///< Cores whose period has been measured since `settled_`.
  unsigned buffered_stores_ = 0;
};

}  // namespace atomesh::sim::sparc
