// The locks and the lock-free loops.
#include "sim/workloads/runtime/guard.hpp"

namespace atomesh::sim::workloads {
namespace {

constexpr unsigned kLocksHeldAtOnce = 2;

// The words of a ticket lock, and of a node in an MCS queue.
constexpr Address kNextTicket = 0;
constexpr Address kNowServing = 4;
constexpr Address kSuccessor = 0;
constexpr Address kMustWait = 4;

/// About the shortest time in which a lock passes to the next core.
constexpr tb::Cycle kCyclesPerWaiter = 32;

Task<> spin_until_clear(Core& core, Address word) {
  for (Word value = 1; value != 0;) value = co_await core.load(word);
}

Task<> acquire_flag(Core& core, Address lock, bool test_first) {
  for (Word taken = 1; taken != 0;) {
    if (test_first) co_await spin_until_clear(core, lock);
    taken = co_await core.ldstub(lock);
  }
}

Task<> acquire_ticket(Core& core, Address lock) {
  const Word ticket = co_await core.fetch_add(lock + kNextTicket, 1);
  for (;;) {
    const Word serving = co_await core.load(lock + kNowServing);
    if (serving == ticket) co_return;
    const auto ahead = static_cast<std::int32_t>(ticket - serving);
    core.check(ahead > 0, "the lock at {:#x} has passed over ticket {}", lock, ticket);
    co_await core.pause(kCyclesPerWaiter * (ticket - serving));
  }
}

Task<> release_ticket(Core& core, Address lock) {
  const Word serving = co_await core.load(lock + kNowServing);
  co_await core.store(lock + kNowServing, serving + 1);
}

Task<> acquire_mcs(Core& core, Address lock, Address node) {
  co_await core.store(node + kSuccessor, 0);
  const Address predecessor = co_await core.swap(lock, node);
  if (predecessor == 0) co_return;
  co_await core.store(node + kMustWait, 1);
  co_await core.store(predecessor + kSuccessor, node);
  co_await spin_until_clear(core, node + kMustWait);
}

Task<> release_mcs(Core& core, Address lock, Address node) {
  Address successor = co_await core.load(node + kSuccessor);
  if (successor == 0) {
    const Address last = co_await core.cas(lock, node, 0);
    if (last == node) co_return;
  }
  // A core that has joined the queue may not have linked itself yet.
  while (successor == 0) successor = co_await core.load(node + kSuccessor);
  co_await core.store(successor + kMustWait, 0);
}

Task<Word> increment_by_cas(Core& core, Address word) {
  Word seen = co_await core.load(word);
  for (;;) {
    const Word found = co_await core.cas(word, seen, seen + 1);
    if (found == seen) co_return seen;
    seen = found;
  }
}

/// Without a random backoff, cores can break each other's reservations for ever.
Task<Word> increment_by_llsc(Core& core, Address word) {
  constexpr Word kLongestPause = 4096;
  for (Word pause = 8;; pause = std::min(2 * pause, kLongestPause)) {
    const Word seen = co_await core.load_linked(word);
    const Word failed = co_await core.store_conditional(word, seen + 1);
    if (failed == 0) co_return seen;
    co_await core.pause(core.random().below(pause));
  }
}

}  // namespace

Guard::Guard(Setup& setup, Use use) : held_(setup.platform.cores) {
  std::vector<std::string_view> names{"tm", "tas", "ttas", "ticket", "mcs", "cas", "llsc"};
  if (use == Use::Sections) names.resize(static_cast<std::size_t>(Sync::Cas));
  const Sync fallback = setup.platform.transactional ? Sync::Tm : Sync::Ttas;
  sync_ =
      static_cast<Sync>(setup.settings.choice("sync", names, static_cast<std::size_t>(fallback)));
  if (transactional() && !setup.platform.transactional) {
    setup.settings.refuse("sync", "--tm off has no transactions; use tas, ttas, ticket or mcs");
  }
  if (sync_ == Sync::Mcs) {
    queue_nodes_ = setup.layout.records(kLocksHeldAtOnce * setup.platform.cores, 2);
  }
}

Task<Word> Guard::increment(Core& core, Address lock, Address word, CallSite site) {
  if (sync_ == Sync::Cas) return increment_by_cas(core, word);
  if (sync_ == Sync::Llsc) return increment_by_llsc(core, word);
  const auto add_one = [&core, word]() -> Task<Word> {
    const Word old = co_await core.load(word);
    co_await core.store(word, old + 1);
    co_return old;
  };
  return section(core, lock, add_one, site);
}

Task<> Guard::acquire(Core& core, Address lock) {
  std::vector<Address>& held = held_[core.id()];
  if (std::find(held.begin(), held.end(), lock) != held.end()) co_return;
  held.push_back(lock);
  switch (sync_) {
    case Sync::Ticket: co_await acquire_ticket(core, lock); break;
    case Sync::Mcs: co_await acquire_mcs(core, lock, newest_node(core)); break;
    default: co_await acquire_flag(core, lock, sync_ == Sync::Ttas);
  }
}

// Under TSO, a plain store is enough to release a lock: it cannot pass the section's stores.
Task<> Guard::release_newest(Core& core) {
  const Address lock = held_[core.id()].back();
  switch (sync_) {
    case Sync::Ticket: co_await release_ticket(core, lock); break;
    case Sync::Mcs: co_await release_mcs(core, lock, newest_node(core)); break;
    default: co_await core.store(lock, 0);
  }
  held_[core.id()].pop_back();
}

Address Guard::newest_node(const Core& core) const {
  const auto held = static_cast<std::uint32_t>(held_[core.id()].size());
  return queue_nodes_[kLocksHeldAtOnce * core.id() + held - 1];
}

}  // namespace atomesh::sim::workloads
