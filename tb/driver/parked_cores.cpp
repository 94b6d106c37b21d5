#include "tb/driver/parked_cores.hpp"

namespace atomesh::tb {

bool ParkedCores::park(CoreId core, Cycle period, Cycle now) {
  if (refuses_ || now >= ports_->parks_until()) return false;
  // The skipped cycles are all charged to the present phase.
  if (now - cores_[core].phase_since < period) return false;
  loops_[core] = {.parked = now, .period = period};
  parked_.push_back(core);
  return true;
}

std::optional<CoreId> ParkedCores::next_with_flit() const {
  if (empty()) return std::nullopt;
  for (const CoreId core : ports_->cores_with_flits()) {
    if (loops_[core]) return core;
  }
  return std::nullopt;
}

std::optional<Turn> ParkedCores::catch_up(CoreId core, Turn present) {
  const auto [parked, period] = loops_[core].value();
  loops_[core].reset();
  std::erase(parked_, core);

  CoreState& state = cores_[core];
  Turn turn{present.cycle - (present.cycle - parked) % period, /*is_scheduled=*/true, core};
  while (turn < present) {
    if (!turn.is_scheduled) state.program->answered(state.response);
    const std::optional<Request> request = state.program->replay();
    turn.is_scheduled = !request;
    if (request) {
      state.request = *request;
      state.issued = turn.cycle;
      state.outstanding = true;
      design_.offer(core, *request);
    }
    do {
      if (turn.cycle == present.cycle) {
        return request ? std::nullopt : std::optional(Turn{turn.cycle + 1, true, core});
      }
      if (const std::optional<Response> response = ports_->step_alone(core, turn.cycle++)) {
        state.response = *response;
        state.outstanding = false;
      }
    } while (state.outstanding);
  }
  return turn;
}

}  // namespace atomesh::tb
