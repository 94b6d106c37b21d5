#include "sim/sparc/spin_skipper.hpp"

#include <algorithm>

#include "sim/sparc/wait_loop.hpp"

namespace atomesh::sim::sparc {

void SpinSkipper::store_performed(tb::Cycle now) {
  --buffered_stores_;
  disturb(now);
}

void SpinSkipper::stop(tb::CoreId core, tb::Cycle until) {
  ++stopped_;
  if (until != tb::kNever) pauses_[core] = until;
}

void SpinSkipper::resume(tb::CoreId core, tb::Cycle now) {
  --stopped_;
  pauses_.erase(core);
  disturb(now);
}

tb::Cycle SpinSkipper::follow(tb::CoreId core, const Cpu& cpu, tb::Cycle now) {
  Loop& loop = loops_[core];
  if (loop.began < settled_ || (loop.period == 0 && ++loop.instructions > kLongestWaitLoop)) {
    loop = {.start = cpu, .began = now};
    return 0;
  }
  if (!loop.start || !cpu.is_in_state_of(*loop.start)) return 0;
  if (loop.period == 0) {
    loop.period = now - loop.began;
    ++spinning_;
  }
  if (spinning_ + stopped_ < loops_.size()) return 0;

  // The last iteration runs, so that the cache is as busy at the pause's end as without skipping.
  tb::Cycle end = tb::kNever;
  for (const auto& [paused, until] : pauses_) end = std::min(end, until);
  return end > now + loop.period ? ((end - now) / loop.period - 1) * loop.period : 0;
}

}  // namespace atomesh::sim::sparc
