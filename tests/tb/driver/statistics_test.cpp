// Which of CycleParts each cycle is charged to.
#include "tb/driver/statistics.hpp"

#include <doctest/doctest.h>

#include "tests/tb/driver/driver_bench.hpp"

namespace atomesh::test {
namespace {

using tb::Op;

using tb::Phase;

/// Two, three, four and five cycles in the phases that an abort wastes, and six stalled.
void spend_attempt(tb::Statistics& statistics, tb::Cycle start) {
  statistics.attempt_began(0, start);
  statistics.phase_changed(0, Phase::Transaction, start);
  statistics.phase_changed(0, Phase::Log, start + 2);
  statistics.phase_changed(0, Phase::LogMiss, start + 5);
  statistics.phase_changed(0, Phase::Stall, start + 9);
  statistics.phase_changed(0, Phase::Commit, start + 15);
}

TEST_CASE("an abort wastes its own attempt's time, and no other") {
  tb::Statistics statistics(2);
  statistics.ended(1, 0);
  spend_attempt(statistics, 1);
  statistics.answered({.answered = 21, .op = Op::End, .performed = 21});
  statistics.phase_changed(0, Phase::Plain, 21);
  spend_attempt(statistics, 30);
  const tb::CycleParts open{
      .plain = 10, .useful = 4, .log = 6, .log_miss = 8, .commit = 10, .stall = 12};
  CHECK(statistics.close(50).cores[0].cycles == open);

  statistics.phase_changed(0, Phase::Rollback, 50);
  CHECK(statistics.close(51).cores[0].cycles.wasted == 14);
  statistics.phase_changed(0, Phase::Aborted, 57);
  statistics.answered({.answered = 60, .op = Op::End, .status = tb::Status::AbortOverflow});
  statistics.attempt_began(0, 60);
  statistics.phase_changed(0, Phase::Backoff, 60);

  const tb::Outcome outcome = statistics.close(100);
  CHECK(outcome.cores[0] == tb::CoreStatistics{.commits = 1,
                                               .aborts = 1,
                                               .cycles = {.plain = 10,
                                                          .useful = 2,
                                                          .log = 3,
                                                          .log_miss = 4,
                                                          .commit = 5,
                                                          .stall = 12,
                                                          .backoff = 40,
                                                          .wasted = 17,
                                                          .rollback = 7}});
  CHECK(outcome.cores[1].cycles == tb::CycleParts{.idle = 100});
  CHECK(outcome.aborts_by_cause[tb::Status::AbortOverflow] == 1);
}

TEST_CASE("a core is idle from its end, whatever its write buffer still does") {
  Bench bench(3);
  bench.ideal.latency = 10;
  const tb::Outcome outcome = bench.run("core 0:\n st 1, [0]\ncore 1:\n wait 15");
  CHECK(outcome.cycles == 15);
  CHECK(outcome.cores[0].cycles == tb::CycleParts{.plain = 10, .idle = 5});
  CHECK(outcome.cores[1].cycles == tb::CycleParts{.plain = 15});
  CHECK(outcome.cores[2].cycles == tb::CycleParts{.idle = 15});
}

TEST_CASE("only outermost transactions are commits, and a cancel is an abort") {
  const tb::Outcome outcome = Bench().run(
      "core 0:\n begin\n begin\n wait 20\n end\n end\n begin\n wait 100\n cancel\n end");
  CHECK(outcome.commits == 1);
  CHECK(outcome.aborts_by_cause[tb::Status::AbortExplicit] == 1);
  CHECK(outcome.cores[0].cycles ==
        tb::CycleParts{.useful = 23, .commit = 1, .wasted = 102, .rollback = 1});
}

TEST_CASE("a child's abort wastes only its own time, and an open commit's time is never wasted") {
  Bench bench;
  bench.platform.nesting_levels = 4;
  bench.platform.open_nesting = true;
  bench.ideal.backoff_base = 0;
  const auto cycles = [&](const std::string& child, const std::string& parent) {
    Bench fresh = bench;
    return fresh
        .run("core 0:\n begin else out\n wait 1000\n" + child + "\n end\nnext: wait 10\n" + parent +
             "\n end\nout:")
        .cores[0]
        .cycles;
  };
  // Time is wasted until the next request acknowledges the abort.
  CHECK(cycles("begin else next\n wait 100\n abort", "") ==
        tb::CycleParts{.useful = 1001, .commit = 1, .wasted = 112, .rollback = 1});
  CHECK(cycles("begin\n wait 100", "abort") == tb::CycleParts{.wasted = 1114, .rollback = 1});
  CHECK(cycles("begin open\n wait 100", "abort") ==
        tb::CycleParts{.useful = 102, .wasted = 1012, .rollback = 1});
}

}  // namespace
}  // namespace atomesh::test
