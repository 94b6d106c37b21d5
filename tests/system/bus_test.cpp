// The bus: snooping, arbitration, and planes that do not block each other.
#include <set>

#include "sim/workloads/workload_catalog.hpp"
#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

/// Lines 0x100 and 0x140 live in bank 0, and 0x120 in bank 1. The built-in suite has it too.
const Machine kBus(std::string(kQuickToSerial) + "network = 'bus'");

/// A flit that moved on a link of the bus, or a sender that asked to move one.
struct BusEvent {
  tb::Cycle cycle;
  gen::Plane plane;
  bool inward;
  unsigned lane;  ///< The cache or the bank at the other end.
  bool is_tail;
  bool is_bid;
};

using BusEvents = std::vector<BusEvent>;

/// Records what `hold` lets through, from cycle `from` on.
Hold watch_bus(BusEvents& events, tb::Cycle from, Hold hold = {}) {
  return [&events, from, hold = std::move(hold)](const sim::OfferedFlit& flit) {
    if (hold && hold(flit)) return true;
    const gen::Link& link = flit.link;
    if (flit.cycle >= from) {
      events.push_back({flit.cycle, link.plane, link.to.lane.has_value(),
                        link.to.lane.value_or(link.from.lane.value_or(0)), flit.is_tail,
                        flit.is_bid});
    }
    return false;
  };
}

/// The flits of the forward plane up to a cycle, each with the cycles since the first.
Words forward_flits(const BusEvents& events, tb::Cycle last) {
  Words flits;
  tb::Cycle first = tb::kNever;
  for (const BusEvent& event : events) {
    if (event.plane != gen::Plane::Forward || event.is_bid || event.cycle > last) continue;
    first = std::min(first, event.cycle);
    flits.push_back(fmt::format("{}: {} {}", event.cycle - first,
                                event.inward ? "from bank" : "to cache", event.lane));
  }
  return flits;
}

constexpr std::string_view kThreeSharers = R"(
  core 0-1:; ld [0x100], %r1; await written; ld [0x100], %r1; expect %r1 == 8
  core 3:;   ld [0x100], %r1; await written; ld [0x100], %r1; expect %r1 == 8
  core 2:;   at 500; st 8, [0x100]; membar; signal written)";

TEST_CASE("an invalidation crosses the bus once, and all sharers see it in the same cycle") {
  BusEvents events;
  const Record run = run_stream(kBus, kThreeSharers, {.hold = watch_bus(events, 500)});
  CHECK(forward_flits(events, run.message_times("Ack").at(0)) ==
        Words{"0: from bank 0", "1: to cache 0", "1: to cache 1", "1: to cache 3"});
  CHECK(run.message_times("Full") == Cycles(3, run.message_times("Full").at(0)));
  CHECK(run.message_times("Ack").size() == 3);

  const tb::Cycle dropped = run.when("drop_clean", 0x100);
  CHECK(run.until(dropped).fired("drop_clean") == 3);
  CHECK(run.until(run.when("store_hit", 0x100)).entry(0x100) == "M 2");
}

TEST_CASE("a cache that is not a sharer is not snooped") {
  BusEvents events;
  const Record run = run_stream(kBus, R"(
    core 1-2:; ld [0x120], %r1
    core 0:;   at 500; swap [0x120], %r1)",
                                {.hold = watch_bus(events, 500)});
  CHECK(forward_flits(events, run.message_times("Ack").at(0)) ==
        Words{"0: from bank 1", "1: to cache 1", "1: to cache 2"});
}

TEST_CASE("an invalidation waits on the bus for a late snooper, and the others get it once") {
  BusEvents events;
  const Record run = run_stream(kBus, kThreeSharers,
                                {.hold = watch_bus(events, 500, hold_arrivals(1, {500, 700}))});
  const Words flits = forward_flits(events, 700);
  REQUIRE(flits.size() == 4);
  CHECK(Words(flits.begin(), flits.end() - 1) ==
        Words{"0: from bank 0", "1: to cache 0", "1: to cache 3"});
  CHECK(flits.back().ends_with("to cache 1"));
  CHECK(run.until(700).message_times("Ack").size() == 2);
  CHECK(run.when("store_hit", 0x100) > 700);
}

TEST_CASE("on a bus, a clean miss costs the same from every cache to every bank") {
  const Record run = run_stream(kBus, R"(
    core all:
      sll %core, 7, %r1; at %r1; ld [%r1], %r2; ld [%r1 + 0x20], %r2)");
  for (tb::CoreId core = 0; core < run.system.cores; ++core) {
    CHECK(run.latencies(core, Op::Load) == Cycles{23, 23});
  }
}

/// Each store writes a line back and fetches another.
constexpr std::string_view kEvictions = R"(
    sll %core, 12, %r2
  again:
    st 1, [%r2 + 0x1020]; st 1, [%r2 + 0x10a0]; st 1, [%r2 + 0x1120]
    add %r3, 1, %r3; cmp %r3, 20; bne again)";

TEST_CASE("the bus carries one flit a cycle, and its senders take turns") {
  BusEvents events;
  const Record run =
      run_stream(kBus, "core all:" + std::string(kEvictions), {.hold = watch_bus(events, 0)});

  std::set<tb::Cycle> used;
  std::map<unsigned, unsigned> passed_by;  // For each cache that waits, the packets of others.
  unsigned most = 0;
  for (const BusEvent& event : events) {
    if (!event.inward) continue;
    if (!event.is_bid) REQUIRE(used.insert(event.cycle).second);
    if (event.plane != gen::Plane::Request) continue;
    passed_by.try_emplace(event.lane, 0);
    if (event.is_bid || !event.is_tail) continue;
    passed_by.erase(event.lane);
    for (auto& waiting : passed_by) most = std::max(most, ++waiting.second);
  }
  // The packet under way, and then at most one of each other cache.
  CHECK(most >= run.system.cores - 1);
  CHECK(most <= run.system.cores);
}

TEST_CASE("invalidations, snoop responses and a grant cross the bus while its commands are stuck") {
  // Bank 1 takes no command. Core 1's commands fill the queue, and it is stalled in mid-packet.
  const Hold jam = [](const sim::OfferedFlit& flit) {
    return flit.link.from.port == "request_out" && flit.link.from.lane == 1 && flit.cycle >= 500 &&
           flit.cycle < 2000;
  };
  const Hold late = hold_snoop_responses(2, {500, 1000});
  BusEvents events;
  const Record run = run_stream(kBus, R"(
    core 0:; at 500; swap [0x100], %r1
    core 1:; st 1, [0x1020]; st 1, [0x10a0]; at 550; ld [0x1120], %r1
    core 2:; st 1, [0x100])",
                                {.hold = watch_bus(events, 500, [&](const sim::OfferedFlit& flit) {
                                   return jam(flit) || late(flit);
                                 })});
  CHECK(std::any_of(events.begin(), events.end(), [](const BusEvent& event) {
    return event.cycle == 1999 && event.plane == gen::Plane::Request && event.is_bid;
  }));
  CHECK(run.requests(0, Op::Swap).at(0).answered > 1000);
  CHECK(run.requests(0, Op::Swap).at(0).answered < 1050);
  CHECK(run.requests(1, Op::Load).at(0).answered > 2000);
}

TEST_CASE("a cache whose commands are held back leaves the bus to the others") {
  const Record run = run_stream(kBus, "core all:; sll %core, 7, %r1; at %r1; ld [%r1], %r2",
                                {.hold = hold_requests(0, {0, 1000})});
  CHECK(run.requests(0, Op::Load).at(0).answered > 1000);
  CHECK(run.latencies(3, Op::Load) == Cycles{23});
}

TEST_CASE("every built-in workload passes on a bus, with and without stalls") {
  for (const sim::WorkloadInfo& workload : sim::builtin_workloads()) {
    const std::string name(workload.name);
    for (const unsigned stalls : {0U, 40U}) {
      CAPTURE(name);
      CAPTURE(stalls);
      const Record run = run_workload(kBus, name, {{"ops", name == "random" ? "2000" : "5"}},
                                      {.stalls = stalls, .traced = false});
      CHECK(run.outcome.requests > 0);
    }
  }
}

}  // namespace
}  // namespace atomesh::test
