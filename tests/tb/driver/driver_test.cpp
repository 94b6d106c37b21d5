// When cores act, and how a run ends.
#include <stdexcept>
#include <utility>

#include <doctest/doctest.h>

#include "tb/wrong.hpp"
#include "tests/tb/driver/driver_bench.hpp"

namespace atomesh::test {
namespace {

using tb::Op;
using tb::Verdict;

constexpr std::string_view kContendedCounter = R"(
core all:
    mov 30, %r2
again:
    st  %r2, [0x400]
    begin
    ld  [0x100], %r1
    add %r1, 1, %r1
    st  %r1, [0x100]
    end
    sub %r2, 1, %r2
    cmp %r2, 0
    bne again
final [0x100] == 120
)";

TEST_CASE("a request follows in the cycle of the last response") {
  Bench bench;
  const tb::Outcome outcome = bench.run("core 0:\n ld [0], %r1\n ld [4], %r1\n ld [8], %r1");
  check_ending(outcome, Verdict::Pass);
  CHECK(outcome.cycles == 3);
  CHECK(bench.history.rows.at(2).issued == 2);
  CHECK(bench.history.rows.at(2).answered == 3);
}

TEST_CASE("a run with no program takes no time") {
  Bench bench;
  IdealDesign design(bench.platform);
  const tb::Outcome outcome = bench.run(tb::Workload{}, design);
  check_ending(outcome, Verdict::Pass);
  CHECK(outcome.cycles == 0);
}

TEST_CASE("a design's utilization is taken over just the cycles that are counted") {
  struct AlwaysBusy : IdealDesign {
    using IdealDesign::IdealDesign;
    tb::Utilization take_utilization() override {
      return {.banks = {{.busy = now() - std::exchange(since, now())}}};
    }
    tb::Cycle since = 0;
  };
  // Each stage ends while its store is in the write buffer.
  const auto stores = [] { return fixed_workload({{{Op::Store, 0x100}}}).cores; };
  tb::Workload workload{.cores = stores(), .epilogue = std::move(stores().at(0))};
  workload.next_stage = [&, left = 2]() mutable -> std::optional<tb::NextStage> {
    if (left-- == 0) return std::nullopt;
    return tb::NextStage{.prologue = std::move(stores().at(0)), .cores = stores()};
  };
  const tb::Platform platform = ideal_platform(1);
  AlwaysBusy design(platform, {.latency = 10});
  const tb::Outcome outcome = tb::drive(design, platform, std::move(workload), {});
  check_ending(outcome, Verdict::Pass);
  CHECK(outcome.uncounted > 0);
  CHECK(outcome.cycles >= 3);
  CHECK(outcome.utilization.banks.at(0).busy == outcome.cycles);
}

TEST_CASE("an await ends with the cycle of its signal, whichever core signals") {
  Bench bench;
  for (const char* stream : {"core 0:\n at 10\n signal go\ncore 1:\n await go\n membar",
                             "core 1:\n at 10\n signal go\ncore 0:\n at 10\n await go\n membar",
                             "core 0:\n at 10\n signal go\ncore 1:\n at 10\n await go\n membar",
                             "core 0:\n signal go\ncore 1:\n at 10\n await go\n membar"}) {
    check_ending(bench.run(stream), Verdict::Pass);
    CHECK(bench.history.rows.at(0).issued == 11);
  }
}

TEST_CASE("cycles in which everything waits are skipped") {
  Bench bench;
  IdealDesign design(bench.platform, {.latency = 5000});
  const tb::Outcome outcome = bench.run("core 0:\n wait 4000000000\n ld [0], %r1", design);
  check_ending(outcome, Verdict::Pass);
  CHECK(outcome.cycles == 4'000'005'000);
  CHECK(design.steps() < 10);
}

TEST_CASE("skipping idle cycles does not change the outcome") {
  Bench bench(4);
  const auto untouched = [](tb::CoreId, const tb::Request&, tb::Response&) { return true; };
  FaultyDesign skipping(bench.platform, untouched);
  FaultyDesign stepping(bench.platform, untouched);
  stepping.never_quiet = true;
  const tb::Outcome outcome = bench.run(kContendedCounter, skipping);
  check_ending(outcome, Verdict::Pass);
  CHECK(outcome.commits == 120);
  CHECK(outcome.aborts > 0);
  CHECK(bench.run(kContendedCounter, stepping) == outcome);
  CHECK(skipping.steps() < stepping.steps());
}

TEST_CASE("the cycle limit cuts a run at any cycle, with sound counts and history") {
  Bench bench(4);
  bench.ideal.jitter = 3;
  for (tb::Cycle limit = 1; limit < 120; ++limit) {
    bench.options.max_cycles = limit;
    const tb::Outcome outcome = bench.run(kContendedCounter);
    check_ending(outcome, Verdict::Timeout, {"--max-cycles", "test.stream:"});
    CHECK(outcome.cycles == limit);
  }
}

TEST_CASE("the cycle limit is on the cores, and not on what follows them") {
  Bench bench;
  bench.ideal.latency = 50;
  const std::string_view stream = "core 0:\n st 1, [0]\nfinal [0] == 1";
  bench.options.max_cycles = 50;
  check_ending(bench.run(stream), Verdict::Pass);
  bench.options.max_cycles = 49;
  check_ending(bench.run(stream), Verdict::Timeout);
}

TEST_CASE("an interrupt keeps the results so far") {
  Bench bench;
  std::atomic<bool> interrupt = false;
  bench.options.interrupt = &interrupt;
  bench.options.progress = [&](tb::Cycle, std::uint64_t requests) { interrupt = requests > 500; };
  const tb::Outcome outcome = bench.run("core all:\nagain:\n fetchadd [0], 1, %r1\n ba again");
  check_ending(outcome, Verdict::Interrupted);
  CHECK(outcome.requests > 500);
}

TEST_CASE("only the first request after an abort resumes, in the epilogue too") {
  Bench bench;
  std::vector<bool> resumes;
  FaultyDesign design(bench.platform, [&](tb::CoreId core, const tb::Request& request, auto&) {
    if (core == 0) resumes.push_back(request.resume);
    return true;
  });
  bench.options.check = false;
  check_ending(
      bench.run("core 0:\n begin\n cancel\n end\n begin\n cancel\n end\nfinal [0] == 0", design),
      Verdict::Pass);
  CHECK(resumes == std::vector{false, false, true, false, true});
}

TEST_CASE("an error response ends the run, with place and cause") {
  Bench bench;
  const auto run = [&](const tb::Request& request) {
    IdealDesign design(bench.platform);
    return bench.run(fixed_workload({{}, {{.op = Op::Membar}, request}}), design);
  };
  check_ending(run({.address = 0x100000}), Verdict::Wrong,
               {"step 2: core 1: ld [0x100000]", "error:address", "--memory-size"});
  CHECK(bench.history.rows.at(1).status == tb::Status::ErrorAddress);
  check_ending(run({.address = 2}), Verdict::Wrong, {"error:alignment"});
  check_ending(run({.op = Op::End}), Verdict::Wrong, {"error:misuse"});
  bench.platform.transactional = false;
  check_ending(run({.op = Op::Begin}), Verdict::Wrong, {"--tm off"});
}

TEST_CASE("a workload that does not fit the rules is bad input") {
  Bench bench;
  IdealDesign design(bench.platform);
  CHECK_THROWS_WITH_AS(bench.run(fixed_workload({{}, {}, {}}), design),
                       doctest::Contains("for 3 cores"), std::invalid_argument);
  CHECK_THROWS_WITH_AS(bench.run(fixed_workload({{{.op = Op::Begin}}}), design),
                       doctest::Contains("inside a transaction"), std::invalid_argument);
}

TEST_CASE("a failed check in the program or in the design gives the verdict `wrong`") {
  Bench bench;
  check_ending(bench.run("core 0:\n st 1, [0]\n expect 1 == 2"), Verdict::Wrong, {"stream:3"});
  check_ending(bench.run("core 0:\n st 1, [0]\nfinal [0] == 2"), Verdict::Wrong, {"stream:3"});

  FaultyDesign design(bench.platform,
                      [](auto, auto&, auto&) -> bool { throw tb::Wrong("a rule"); });
  check_ending(bench.run("core 0:\n wait 9\n membar", design), Verdict::Wrong, {"a rule"});
}

TEST_CASE("a port that reports an event with no request gives the verdict `wrong`") {
  class SpuriousDesign : public IdealDesign {
   public:
    using IdealDesign::IdealDesign;
    void step(tb::Observer& observer) override { report(observer); }
    std::function<void(tb::Observer&)> report;
  };
  Bench bench;
  SpuriousDesign design(bench.platform);
  SUBCASE("response") {
    design.report = [](tb::Observer& observer) { observer.answered(1, {}); };
  }
  SUBCASE("request") {
    design.report = [](tb::Observer& observer) { observer.request_performed(1); };
  }
  SUBCASE("store") {
    design.report = [](tb::Observer& observer) { observer.store_performed(1); };
  }
  check_ending(bench.run("core 0:\n membar", design), Verdict::Wrong, {"the port of core 1"});
}

}  // namespace
}  // namespace atomesh::test
