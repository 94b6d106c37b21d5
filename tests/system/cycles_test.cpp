// Transactions that wait for each other under write-through: the youngest member of a ring
// aborts, and no other transaction does.
#include <algorithm>
#include <numeric>
#include <random>

#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

constexpr unsigned kRingCores = 32;
constexpr tb::Cycle kAllOwn = 3000;  ///< By now every transaction has its first line.
constexpr tb::Cycle kTurn = 200;     ///< A request has settled before the next one comes.

/// A transaction that takes a line of its own, and later wants another's.
struct Member {
  tb::CoreId core;
  tb::CoreId awaited;  ///< The core whose line it wants.
  tb::Cycle begins;
  tb::Cycle asks;
};
using Members = std::vector<Member>;

tb::Address own_line(tb::CoreId core) { return 0x1000 + 32 * core; }

Record run_members(const Machine& machine, const Members& members, const Staging& staging = {}) {
  std::string stream;
  std::map<tb::Address, unsigned> sums;
  for (const Member& member : members) {
    stream += fmt::format(
        "core {}:; at {}; begin; fetchadd [{}], 1, %r1; at {}; fetchadd [{}], 1, %r1; end;",
        member.core, member.begins, own_line(member.core), member.asks, own_line(member.awaited));
    ++sums[own_line(member.core)];
    ++sums[own_line(member.awaited)];
  }
  for (const auto& [line, sum] : sums) stream += fmt::format("final [{}] == {};", line, sum);
  return run_stream(machine, stream, staging);
}

/// The numbers below `count`, in an order that is the same with every library.
std::vector<unsigned> shuffled(unsigned count, std::mt19937& random) {
  std::vector<unsigned> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  for (unsigned left = count; left > 1; --left) {
    std::swap(numbers[left - 1], numbers[random() % left]);
  }
  return numbers;
}

/// The first `size` members form a ring, and each of the `tails` after them waits for an earlier
/// member. The seed decides their cores, their ages, and the order in which they ask, `gap` apart.
Members ring_of(unsigned size, unsigned tails, tb::Cycle gap, unsigned seed) {
  std::mt19937 random(100 * seed + size);
  const std::vector<unsigned> cores = shuffled(kRingCores, random);
  const std::vector<unsigned> ages = shuffled(size + tails, random);
  const std::vector<unsigned> turns = shuffled(size + tails, random);
  Members members;
  for (unsigned n = 0; n < size + tails; ++n) {
    members.push_back({.core = cores[n],
                       .awaited = cores[n < size ? (n + 1) % size : random() % n],
                       .begins = 1 + ages[n],
                       .asks = kAllOwn + gap * turns[n]});
  }
  return members;
}

const Member& youngest_of(const Members& members, unsigned size) {
  return *std::max_element(members.begin(), members.begin() + size,
                           [](const Member& a, const Member& b) { return a.begins < b.begins; });
}

void check_sole_victim(const Record& run, tb::CoreId victim) {
  CHECK(run.outcome.aborts == 1);
  CHECK(run.aborts(victim) == Statuses{Status::AbortCycle});
}

/// With one bank and with several.
void check_rings(tb::Cycle gap, unsigned stalls, bool with_tails) {
  for (const Machine* machine : {&kRingOneBank, &kRingBanks}) {
    CAPTURE(machine->system().banks);
    for (unsigned size = 2; size <= kRingCores; ++size) {
      CAPTURE(size);
      const unsigned tails = with_tails ? std::min(kRingCores - size, 6U) : 0;
      const Members members = ring_of(size, tails, gap, stalls + tails);
      const Staging staging{.seed = size, .stalls = stalls, .traced = false};
      check_sole_victim(run_members(*machine, members, staging), youngest_of(members, size).core);
    }
  }
}

TEST_CASE("a ring of any size loses exactly its youngest member") {
  SUBCASE("whoever closes it") { check_rings(kTurn, 0, false); }
  SUBCASE("when all close it in the same cycle") { check_rings(0, 0, false); }
  SUBCASE("under stalls") { check_rings(3, 30, false); }
  SUBCASE("with tails of waiters, which may be younger") { check_rings(20, 0, true); }
}

TEST_CASE("one bank refuses the victim after 12 cycles, plus 1 a member and 1 an earlier waiter") {
  for (unsigned size = 2; size <= kRingCores; ++size) {
    CAPTURE(size);
    Members members = ring_of(size, 0, kTurn, 1);
    const auto check_time = [&] {
      const Member& victim = youngest_of(members, size);
      const tb::Cycle earlier_waiters = (victim.asks - kAllOwn) / kTurn;
      const Record run = run_members(kRingOneBank, members);
      const tb::Cycle broken = run.when("break_cycle", own_line(victim.awaited));
      // A command shows when its row fires, three cycles after the bank has taken it up.
      const tb::Cycle taken_up = run.until(broken).message_times("Take").back() - 3;
      CHECK(broken - taken_up == size + earlier_waiters + 12);
      CHECK(broken - taken_up <= 4 * size + 10);
    };
    check_time();
    // The worst case: the youngest is the last to wait.
    for (Member& member : members) member.begins = member.asks / kTurn;
    check_time();
  }
}

TEST_CASE("a chain of any length aborts nobody, and commits from its head") {
  for (const Machine* machine : {&kRingOneBank, &kRingBanks}) {
    CAPTURE(machine->system().banks);
    for (unsigned size = 2; size <= kRingCores; ++size) {
      CAPTURE(size);
      Members members = ring_of(size, 0, size % 2 == 0 ? 0 : 20, 2);
      members.back().awaited = members.back().core;
      members.back().asks = 20 * kAllOwn;
      const Record run = run_members(*machine, members, {.traced = false});
      CHECK(run.outcome.aborts == 0);
      Cores from_head;
      for (const Member& member : members) from_head.insert(from_head.begin(), member.core);
      CHECK(run.committers() == from_head);
    }
  }
}

TEST_CASE("two rings at once lose one member each") {
  const Members members{{0, 1, 0, 300}, {1, 0, 1, 300}, {2, 3, 3, 300}, {3, 2, 2, 300}};
  for (const Machine* machine : {&kThrough, &kThroughBanks}) {
    const Record run = run_members(*machine, members);
    CHECK(run.outcome.aborts == 2);
    CHECK(run.aborts(1) == Statuses{Status::AbortCycle});
    CHECK(run.aborts(2) == Statuses{Status::AbortCycle});
  }
}

TEST_CASE("of two searches that cross between banks, only one finds the cycle") {
  std::size_t ties = 0;
  for (tb::Cycle asks = 260; asks <= 340; ++asks) {
    CAPTURE(asks);
    // They begin in the same cycle, which makes the higher core the younger.
    const Record run = run_members(kThroughBanks, {{0, 3, 0, 300}, {3, 0, 0, asks}});
    check_sole_victim(run, 3);
    // A search that finds the cycle takes two probes or more.
    std::map<tb::CoreId, unsigned> probes;
    run.each<sim::Message>([&](tb::Cycle, const sim::Message& message) {
      if (message.kind == "Probe") ++probes[message.cache];
    });
    CHECK((probes[0] >= 2) != (probes[3] >= 2));
    if (run.when("wait", own_line(0)) == run.when("wait", own_line(3))) ++ties;
  }
  CHECK(ties == 1);
}

TEST_CASE("a probe knows which of two waits began first, though time has wrapped between them") {
  const char* stream = ATOMESH_SOURCE_DIR "/tests/mutants/streams/wait-spans-wrap.stream";
  check_sole_victim(run_workload(kThroughBanks, stream), 1);
}

TEST_CASE("a transaction keeps its age through an abort, and not through a commit or a cancel") {
  const auto cycle_after = [](const Machine& machine, const std::string& start) {
    return run_stream(machine, fmt::format(R"(
      core 0:
        begin; {}; st 1, [0x100]; at 400; ld [0x120], %r1; end
      core 1:
        at 50; begin; st 1, [0x120]; at 400; ld [0x100], %r1; end)",
                                           start));
  };
  for (const Machine* machine : {&kThrough, &kThroughBanks}) {
    CHECK(cycle_after(*machine, on_try(0, "at 100; abort")).committers() == Cores{0, 1});
    CHECK(cycle_after(*machine, "at 100; begin; end").committers() == Cores{0, 1});
    CHECK(cycle_after(*machine, "at 100; cancel; end; begin").committers() == Cores{1, 0});
    CHECK(cycle_after(*machine, "at 100; end; begin").committers() == Cores{0, 1, 0});
  }
}

TEST_CASE("a waiter waits for whoever owns its line now") {
  // Core 2 owns 0x120, and waits for 0x100, which passes from core 0 to core 1 meanwhile.
  const auto after_hand_over = [](const Machine& machine, const char* former, const char* present) {
    return run_stream(machine, fmt::format(R"(
      core 0:
        begin; st 1, [0x100]; at 300; end; at 500; begin; {}; end
      core 1:
        at 100; begin; ld [0x100], %r1; at 800; {}; end
      core 2:
        at 150; begin; st 1, [0x120]; ld [0x100], %r1; end)",
                                           former, present));
  };
  for (const Machine* machine : {&kThrough, &kThroughBanks}) {
    const Record chain = after_hand_over(*machine, "ld [0x120], %r1", "");
    CHECK(chain.outcome.aborts == 0);
    CHECK(chain.committers() == Cores{0, 1, 2, 0});
    check_sole_victim(after_hand_over(*machine, "", "ld [0x120], %r1"), 2);
  }
}

TEST_CASE("a plain access that waits is no part of a cycle") {
  // Core 1 waits for core 0 with a store and a load. Core 0 then wants the line that core 1 owned.
  for (const Machine* machine : {&kThrough, &kThroughBanks}) {
    const Record run = run_stream(*machine, R"(
      core 0:
        begin; st 1, [0x100]; at 300; ld [0x120], %r1; end
      core 1:
        begin; st 1, [0x120]; end; at 150; st 2, [0x104]; ld [0x100], %r1; expect %r1 == 1)");
    CHECK(run.fired("wait") == 2);
    CHECK(run.outcome.aborts == 0);
  }
}

TEST_CASE("a stale probe does not join edges that never existed together") {
  // Core 0's probe learns that core 1 owns its line and waits at bank 1, and is then held. That
  // line passes to core 3, which runs on; and core 1 comes to wait at bank 1 again, for core 0.
  constexpr std::string_view kStream = R"(
    core 0:
      begin; st 1, [0x120]; at 400; ld [0x100], %r1; end
    core 1:
      begin; st 1, [0x100]; at 200; ld [0x1a0], %r1; end
      at 800; begin; ld [0x120], %r1; end
    core 2:
      begin; st 1, [0x1a0]; at 600; end
    core 3:
      at 100; begin; ld [0x100], %r1; at 2000; end)";
  const Staging staging{.hold = hold_requests(0, {.from = 400, .until = 1000, .spared = 2})};

  const Record run = run_stream(kThroughBanks, kStream, staging);
  CHECK(run.messages(0x1a0).back() == "Probe from 0, Done to 0");
  CHECK(run.outcome.aborts == 0);

  const Machine timeless =
      kThroughBanks.with({{"atomesh_cycle_finder.v",
                           "wire waits_since_later = ", "wire waits_since_later = 1'b0 && "}});
  check_sole_victim(run_stream(timeless, kStream, staging), 1);
}

}  // namespace
}  // namespace atomesh::test
