// A bank works on several commands at once, but on only one for each line.
#include "sim/run/run.hpp"
#include "sim/scenarios/scenarios.hpp"
#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("a command that awaits a snoop response holds up only its own line") {
  const Record run = run_stream(kCramped, R"(
    core 0:
      st 7, [0x100]
    core 1:
      at 200; ld [0x100], %r1; expect %r1 == 7
    core 2:
      at 250; ld [0x100], %r1; expect %r1 == 7
    core 3:
      at 300; ld [0x200], %r1)",
                                {.hold = hold_snoop_responses(0, {100, 1000})});
  CHECK(run.requests(3, Op::Load).at(0).answered < 400);
  CHECK(run.when("another_reader", 0x100) > 1000);
  CHECK(run.messages(0x100) ==
        Words{"GetX from 0, GrantM to 0",
              "GetS from 1, ReadOnly to 0, AckShared+data from 0, GrantS to 1",
              "GetS from 2, GrantS to 2"});
}

TEST_CASE("snoop responses find their own commands, in whatever order they come") {
  const Record run = run_stream(kCramped, R"(
    core 0:
      st 7, [0x100]
    core 1:
      st 8, [0x200]
    core 2:
      at 200; ld [0x100], %r1; expect %r1 == 7
    core 3:
      at 250; ld [0x200], %r1; expect %r1 == 8)",
                                {.hold = hold_snoop_responses(0, {100, 1000})});
  CHECK(run.when("owner_shares", 0x200) < 400);
  CHECK(run.when("owner_shares", 0x100) > 1000);
}

TEST_CASE("while every register awaits a snoop response, commands wait and the responses pass") {
  const Record run = run_stream(kCrowd, R"(
    core 0:
      st 1, [0x20]; st 2, [0x40]; st 3, [0x60]; st 4, [0x80]; st 5, [0xa0]; st 6, [0xc0]
    core 1-6:
      at 500; sll %core, 5, %r1; ld [%r1], %r2; expect %r2 == %core)",
                                {.hold = hold_snoop_responses(0, {400, 1000})});
  CHECK(run.until(1000).fired("ask_owner_to_share") == run.system.bank_mshrs);
  CHECK(run.fired("owner_shares") == 6);
}

TEST_CASE("two misses wait for slow memory side by side") {
  const Record run = run_stream(kSlow, "core 0:; ld [0x100], %r1; core 1:; ld [0x140], %r1");
  for (const tb::CoreId core : {0U, 1U}) {
    CHECK(run.latencies(core, Op::Load).at(0) < run.system.memory_latency + 40);
  }
}

/// Without the final check, in which every core races for every line.
std::map<std::string, std::uint64_t> races_in(const Machine& machine, const std::string& test) {
  const auto simulation = machine.start({});
  const sim::Result result =
      sim::run({.workload = test, .system = machine.system(), .check = false}, *simulation);
  CHECK(result.outcome.message == "");
  return simulation->race_counts();
}

TEST_CASE("each directed test of a race between commands provokes that race") {
  CHECK(races_in(kSerialBack, "misses-overlap").at("lines_overlap") > 0);
  CHECK(races_in(kSerialBack, "commands-queue").at("several_queued") > 0);
  CHECK(races_in(kSerialBack, "full-registers").at("registers_full") > 0);
  CHECK(races_in(kSerialBack, "snoop-responses-cross").at("snoops_out_of_order") > 0);
  CHECK(races_in(kSerialBack, "fetch-follows-write-back").at("fetch_behind_write") > 0);
  const Machine slow_memory{std::string(sim::find_scenario("supply-overtakes-fetch")->system)};
  CHECK(races_in(slow_memory, "supply-overtakes-fetch").at("supply_during_fetch") > 0);
  CHECK(races_in(kThrough, "wake-before-queue").at("wake_before_queued") > 0);
}

TEST_CASE("commands for one line are reported in no race between lines") {
  for (const auto& race : races_in(kSerialBack, "commands-queue")) {
    if (race.first == "several_queued" || race.first == "fetch_behind_write") continue;
    CHECK_MESSAGE(race.second == 0, race.first);
  }
}

/// Sixteen cores each load 256 lines of their own, from one bank with sixteen registers.
void check_stream(const std::string& settings, tb::Cycle cycles_a_miss, tb::Cycle exactly) {
  constexpr unsigned kMisses = 16 * 256;
  CAPTURE(settings);
  const Machine machine("cores = 16\nbanks = 1\nbank-mshrs = 16\n" + settings);
  const Record run = run_stream(machine, R"(
    core all:
      sll %core, 13, %r1; add %r1, 8192, %r3
    next:
      ld [%r1], %r2; add %r1, 32, %r1; cmp %r1, %r3; bne next)");
  CHECK(run.fired("first_reader") == kMisses);
  CHECK(run.history.back().answered <= cycles_a_miss * kMisses);
  CHECK(run.history.back().answered == exactly);
}

TEST_CASE("with 128-bit links, a bank serves a private miss at least every 4 cycles") {
  check_stream("link-bits = 128", 4, 12647);
}

TEST_CASE("long: sixteen registers serve a stream of private misses at the pace of the link" *
          doctest::skip()) {
  const std::string slow = "memory-latency = 30\n";
  check_stream("", 12, 36882);
  check_stream(slow, 12, 36930);
  check_stream(slow + "memory = 'axi'", 12, 36961);
  check_stream(slow + "memory = 'axi'\nlink-bits = 128\naxi-bits = 128", 8, 19170);
}

}  // namespace
}  // namespace atomesh::test
