// Nothing from before a reset, or from another simulation, shows in a run.
#include <array>

#include "tests/system/machines.hpp"

namespace atomesh::test {
namespace {

/// Leaves work in every part: marks, Ov, a spilled log, a rollback, a backoff, a reservation, a
/// write buffer that is being refused, and packets on their way.
constexpr std::string_view kInterrupted = R"(
  core 0:
    begin; begin; st 1, [0x100]; st 2, [0x180]; ld [0x120], %r1; st 3, [0x140]
    abort; end; end
  core 1:
    logaddr 0x1000; ll [0x160], %r1; at 40; st 4, [0x100]; st 5, [0x120]
  core 2:
    begin; ld [0x160], %r1; at 1000; end)";

/// Meets all of that again. Memory keeps its words through a reset, so they are set anew.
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
  const Record fresh = play(kTiny, kAfterwards);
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

TEST_CASE("the random state before the first reset makes no difference") {
  for (const Machine* machine : {&kTiny, &kCramped, &kSequential}) {
    const Record first = play(*machine, kAfterwards);
    for (std::uint64_t seed = 2; seed <= 20; ++seed) {
      CAPTURE(seed);
      check_same(play(*machine, kAfterwards, {.seed = seed}), first);
    }
  }
}

TEST_CASE("simulations that exist together can end in either order") {
  const Record alone = play(kTiny, kAfterwards);
  for (const unsigned first_to_end : {0U, 1U}) {
    std::array rigs{std::make_unique<Rig>(kTiny), std::make_unique<Rig>(kTiny)};
    rigs.at(first_to_end).reset();
    check_same(passed(rigs.at(1 - first_to_end)->try_stream(kAfterwards)), alone);
  }
}

}  // namespace
}  // namespace atomesh::test
