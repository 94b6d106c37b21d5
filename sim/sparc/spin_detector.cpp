#include "sim/sparc/spin_detector.hpp"

#include <algorithm>
#include <utility>

#include "sim/sparc/wait_loop.hpp"

namespace atomesh::sim::sparc {

void SpinDetector::answered(const tb::Request& request, tb::Value value) {
  if (request.op == tb::Op::Membar) return;
  // The response to a store does not say what it has overwritten.
  if (request.op == tb::Op::Store || !is_silent_access(request, value)) reset();
}

std::optional<tb::Cycle> SpinDetector::find_period(const Cpu& cpu, const tb::CpuPorts& ports,
                                                   tb::Cycle now) {
  if (mark_ && cpu.is_in_state_of(*mark_)) {
    const bool was_quiet = ports.quiet_since(core_) <= last_at_mark_;
    const tb::Cycle period = now - std::exchange(last_at_mark_, now);
    const bool repeats = std::exchange(last_period_, period) == period;
    instructions_ = 0;
    if (!was_quiet || repeats) reset();
    if (was_quiet && repeats) return period;
  } else if (++instructions_ >= span_ && ports.quiet_since(core_) <= now) {
    mark_ = cpu;
    last_at_mark_ = now;
    last_period_ = instructions_ = 0;
    span_ = std::min(2 * span_, kLongestWaitLoop);
  }
  return std::nullopt;
}

}  // namespace atomesh::sim::sparc
