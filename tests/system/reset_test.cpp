// Nothing from before a reset, or from another simulation, shows in a run.
#include <array>

#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

/// Leaves work in every part: R, W, Ov, a spilled log, a rollback, a backoff, a reservation, a
/// write buffer that is being refused, and packets on their way.
constexpr std::string_view kInterrupted = R"(
  core 0:
    begin; begin; st 1, [0x100]; st 2, [0x180]; ld [0x120], %r1; st 3, [0x140]
    abort; end; end
  core 1:
    logaddr 0x1000; ll [0x160], %r1; at 40; st 4, [0x100]; st 5, [0x120]
  core 2:
    begin; ld [0x160], %r1; at 1000; end)";

/// Exercises all of those again. Memory keeps its words through a reset, so they are set anew.
constexpr std::string_view kAfterwards = R"(
  init [0x100] = 10; init [0x120] = 20; init [0x140] = 30; init [0x180] = 40
  core 0:
    at 300; begin; st 6, [0x100]; st 7, [0x180]; cmp %tries, 1; be out; abort
  out:
    end
  core 1:
    sc 1, [0x160], %r1; expect %r1 == 1
    begin; st 8, [0x100]; st 8, [0x120]; st 8, [0x140]; st 8, [0x160]; cancel; end
  final [0x120] == 20)";

void check_same(const Record& run, const Record& fresh) {
  REQUIRE(run.messages() == fresh.messages());
  REQUIRE((run.outcome == fresh.outcome));
  REQUIRE((run.log_ends == fresh.log_ends));
}

TEST_CASE("after a reset in any cycle of a transaction or its rollback, the design is as new") {
  const Record fresh = run_stream(kTiny, kAfterwards);
  const Record whole = Rig(kTiny).try_stream(kInterrupted, 1000);
  REQUIRE(whole.when("refuse_overflowed", 0x100) < whole.entered(0, Phase::Rollback));
  REQUIRE(whole.when("undo_in_memory", 0x100) < whole.entered(0, Phase::Backoff));

  for (tb::Cycle cycle = 1; cycle <= whole.entered(0, Phase::Backoff) + 5; ++cycle) {
    CAPTURE(cycle);
    Rig rig(kTiny);
    REQUIRE(rig.try_stream(kInterrupted, cycle).outcome.verdict == Verdict::Timeout);
    rig.reset();
    check_same(passed(rig.try_stream(kAfterwards)), fresh);
  }
}

/// A ring with its probes, a store and a load that wait, and then a round of serial mode that
/// preempts core 2.
constexpr std::string_view kWaitsAndRound = R"(
  core 0:
    begin; st 1, [0x100]; at 60; ld [0x120], %r1; end
    logsize 0; begin; st 1, [0x100]; st 2, [0x120]; end
  core 1:
    begin; st 1, [0x120]; at 60; ld [0x100], %r1; end
  core 2:
    begin; st 1, [0x140]; at 2000; end
  core 3:
    at 40; st 1, [0x104]; ld [0x140], %r1)";

TEST_CASE("after a reset in mid-wait or in mid-round, the design is as new") {
  const std::string stream =
      "init [0x100] = 0; init [0x104] = 0; init [0x120] = 0; init [0x140] = 0;" +
      std::string(kWaitsAndRound);
  for (const Machine* machine : {&kSerialBack, &kSerialThrough}) {
    const Record fresh = run_stream(*machine, stream);
    REQUIRE(fresh.fired("preempted") > 0);
    REQUIRE((fresh.fired("break_cycle") > 0) == machine->system().writes_through());
    const tb::Cycle end = fresh.message_times("Yield").back() + 10;
    for (tb::Cycle cycle = 1; cycle <= end; cycle += cycle < 100 ? 1 : 5) {
      CAPTURE(cycle);
      Rig rig(*machine);
      REQUIRE(rig.try_stream(stream, cycle).outcome.verdict == Verdict::Timeout);
      rig.reset();
      check_same(passed(rig.try_stream(stream)), fresh);
    }
  }
}

TEST_CASE("after a reset in any cycle of a lazy or a local commit, the design is as new") {
  // Tickets are out and awaited, lines are locked, and core 1 is doomed by core 0.
  constexpr std::string_view kCommits = R"(
    init [0x100] = 0; init [0x120] = 0; init [0x140] = 0; init [0x160] = 0
    core 0:
      st 1, [0x100]; begin; st 2, [0x100]; st 2, [0x120]; at 130; end
    core 1:
      at 80; begin; ld [0x120], %r1; st 3, [0x140]; at 132; end
    core 2:
      begin; st 4, [0x160]; at 134; end)";
  on_each(kBoundedMachines, [&](const Machine& machine) {
    const Record fresh = run_stream(machine, kCommits);
    REQUIRE(fresh.fired(fresh.system.is_lazy() ? "abort_touched" : "refuse_written") > 0);
    const tb::Cycle end = fresh.requests(0, Op::End).at(0).answered + 10;
    for (tb::Cycle cycle = 1; cycle <= end; cycle += cycle < 125 ? 5 : 1) {
      CAPTURE(cycle);
      Rig rig(machine);
      REQUIRE(rig.try_stream(kCommits, cycle).outcome.verdict == Verdict::Timeout);
      rig.reset();
      check_same(passed(rig.try_stream(kCommits)), fresh);
    }
  });
}

TEST_CASE("a reset between the halves of an eight-byte access ends it") {
  for (tb::Cycle cycles = 1; cycles <= 4; ++cycles) {
    CAPTURE(cycles);
    Rig rig(kTiny);
    rig.ask(0, {Op::Load, 0x100});
    rig.offer(0, {Op::Load, 0x100, 8});
    rig.idle(cycles);
    rig.reset();
    CHECK(rig.ask(0, {Op::Load, 0x100, 8}).status == Status::Ok);
  }
}

TEST_CASE("the random state before the first reset makes no difference") {
  for (const Machine* machine : {&kTiny, &kCramped, &kSequential, &kThroughBanks, &kSerialThrough,
                                 &kToken, &kSignature, &kTid, &kHerlihyMoss}) {
    const Record first = run_stream(*machine, kAfterwards);
    for (std::uint64_t seed = 2; seed <= 20; ++seed) {
      CAPTURE(seed);
      check_same(run_stream(*machine, kAfterwards, {.seed = seed}), first);
    }
  }
}

TEST_CASE("simulations that exist together can end in either order") {
  const Record alone = run_stream(kTiny, kAfterwards);
  for (const unsigned first_to_end : {0U, 1U}) {
    std::array rigs{std::make_unique<Rig>(kTiny), std::make_unique<Rig>(kTiny)};
    rigs.at(first_to_end).reset();
    check_same(passed(rigs.at(1 - first_to_end)->try_stream(kAfterwards)), alone);
  }
}

}  // namespace
}  // namespace atomesh::test
