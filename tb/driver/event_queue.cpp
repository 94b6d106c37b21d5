#include "tb/driver/event_queue.hpp"

namespace atomesh::tb {

void EventQueue::wake_at(CoreId core, Cycle cycle) {
  cores_[core].wake = cycle;
  wakeups_.emplace(cycle, core);
}

void EventQueue::signal(CoreId core, unsigned flag, Cycle now) {
  Flag& raised = flags_[flag];
  raised.set = true;
  for (const CoreId waiter : raised.waiting) wake_at(waiter, now + 1);
  raised.waiting.clear();
  wake_at(core, now + 1);
}

void EventQueue::await(CoreId core, unsigned flag, Cycle now) {
  Flag& awaited = flags_[flag];
  if (awaited.set) {
    wake_at(core, now + 1);
  } else {
    awaited.waiting.push_back(core);
  }
}

std::optional<CoreId> EventQueue::take_due(Cycle now) {
  if (next() > now) return std::nullopt;
  const CoreId core = wakeups_.top().second;
  wakeups_.pop();
  cores_[core].wake = kNever;
  return core;
}

}  // namespace atomesh::tb
