#include "tb/driver/event_queue.hpp"

namespace atomesh::tb {

void EventQueue::wake_at(CoreId core, Cycle cycle) {
  cores_[core].wake = cycle;
  wakeups_.emplace(cycle, core);
}

void EventQueue::signal(CoreId core, unsigned flag, Cycle now) {
  Flag& raised = flags_[flag];
  raised.set = true;
  bool cuts_a_wait_short = false;
  for (const auto& [waiter, until] : std::exchange(raised.waiting, {})) {
    if (until <= now + 1) continue;
    cuts_a_wait_short = cuts_a_wait_short || until != kNever;
    wake_at(waiter, now + 1);
  }
  wake_at(core, now + 1);
  if (!cuts_a_wait_short) return;

  // A heap cannot remove the later wake-up, so it is built again.
  wakeups_ = {};
  for (CoreId each = 0; each < cores_.size(); ++each) {
    if (cores_[each].wake != kNever) wakeups_.emplace(cores_[each].wake, each);
  }
}

void EventQueue::await(CoreId core, const Await& await, Cycle now) {
  Flag& awaited = flags_[await.flag];
  if (awaited.set || await.until <= now) return wake_at(core, now + 1);
  awaited.waiting[core] = await.until;
  if (await.until != kNever) wake_at(core, await.until);
}

std::optional<CoreId> EventQueue::take_due(Cycle now) {
  if (next() > now) return std::nullopt;
  const CoreId core = wakeups_.top().second;
  wakeups_.pop();
  cores_[core].wake = kNever;
  return core;
}

}  // namespace atomesh::tb
