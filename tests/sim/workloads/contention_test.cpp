// With `patience`, the cores of a contention test continue until all are done or one has starved.
#include <doctest/doctest.h>

#include "tests/sim/workloads/workload_run.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("with `patience`, quick cores continue until the slowest has done its operations") {
  const tb::Outcome outcome =
      WorkloadRun{"starving-writer", {{"ops", "10"}, {"patience", "1000000"}, {"think", "400"}}}
          .run();
  CHECK(outcome.verdict == tb::Verdict::Pass);
  for (const tb::CoreStatistics& core : outcome.cores) CHECK(core.commits >= 10);
  CHECK(outcome.cores[0].commits > 20);
}

TEST_CASE("rivals stop once a transaction has starved, and it then commits") {
  for (const tb::CoreId elder : {0U, 3U}) {
    const tb::Outcome outcome =
        WorkloadRun{"starving-elder", {{"patience", "20000"}, {"elder", std::to_string(elder)}}}
            .run();
    CHECK(outcome.verdict == tb::Verdict::Pass);
    CHECK(outcome.cycles > 20'000);
    CHECK(outcome.cycles < 30'000);
    CHECK(outcome.cores[elder].commits == 1);
    CHECK(outcome.cores[1].commits > 100);
  }
}

TEST_CASE("the core that a contention test singles out must exist") {
  const WorkloadRun workload{"starving-writer", {{"writer", "4"}}};
  CHECK_THROWS_WITH(static_cast<void>(workload.make()),
                    "--set writer=4: starving-writer takes a whole number from 0 to 3");
}

}  // namespace
}  // namespace atomesh::test
