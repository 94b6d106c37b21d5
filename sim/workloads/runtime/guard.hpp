// Critical sections: transactions or locks, as the setting `sync` chooses.
#pragma once

#include <algorithm>
#include <vector>

#include "sim/workloads/runtime/builtin.hpp"

namespace atomesh::sim::workloads {

/// A lock is the address of this many words, which start at 0.
inline constexpr unsigned kLockWords = 2;

class Guard {
 public:
  /// A workload that only calls increment() can also use compare-and-swap or LL/SC loops.
  enum class Use { Sections, IncrementsOnly };

  explicit Guard(Setup& setup, Use use = Use::Sections);

  [[nodiscard]] bool transactional() const { return sync_ == Sync::Tm; }

  /// Runs `body` as a transaction, or holding both locks. Sections may nest, if the inner ones name
  /// locks that the outermost holds.
  template <typename Body>
  TaskOf<Body> section(Core& core, Address lock, Address other_lock, Body body,
                       CallSite site = CallSite()) {
    if (transactional()) return atomically(core, body, Op::Begin, site);
    // Every core takes the lower lock first, which prevents deadlock.
    return locked(core, std::min(lock, other_lock), std::max(lock, other_lock), body);
  }

  template <typename Body>
  TaskOf<Body> section(Core& core, Address lock, Body body, CallSite site = CallSite()) {
    return section(core, lock, lock, body, site);
  }

  /// Adds 1 to a word, and gives its old value.
  Task<Word> increment(Core& core, Address lock, Address word, CallSite site = CallSite());

 private:
  enum class Sync { Tm, Tas, Ttas, Ticket, Mcs, Cas, Llsc };

  template <typename Body>
  TaskOf<Body> locked(Core& core, Address first, Address second, Body body) {
    const std::size_t held_before = held_[core.id()].size();
    co_await acquire(core, first);
    co_await acquire(core, second);
    TaskOf<Body> task = body();
    co_await task;
    while (held_[core.id()].size() > held_before) co_await release_newest(core);
    co_return task.result();
  }

  Task<> acquire(Core& core, Address lock);
  Task<> release_newest(Core& core);
  /// The core's MCS node for the last lock in its held_.
  [[nodiscard]] Address newest_node(const Core& core) const;

  Sync sync_;
  Array queue_nodes_;
  std::vector<std::vector<Address>> held_;  ///< By core, oldest first.
};

}  // namespace atomesh::sim::workloads
