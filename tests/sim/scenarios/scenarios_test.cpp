// The scenarios pass their own checks. Their messages are tested on the RTL, elsewhere.
#include "sim/scenarios/scenarios.hpp"

#include <doctest/doctest.h>

#include "sim/streams/stream.hpp"
#include "tb/driver/driver.hpp"
#include "tests/support/ideal_design.hpp"

namespace atomesh::test {
namespace {

tb::Outcome run_scenario(const std::string& name, unsigned cores, std::uint64_t seed) {
  const sim::Scenario* scenario = sim::find_scenario(name);
  REQUIRE(scenario != nullptr);
  const tb::Platform platform = ideal_platform(cores);
  IdealDesign design(platform, {.jitter = 50, .seed = seed});
  tb::Outcome outcome =
      tb::drive(design, platform, sim::load_stream(scenario->stream, name, platform));
  REQUIRE(outcome.message == "");
  return outcome;
}

TEST_CASE("each scenario of write-back passes its own checks, whatever the timing") {
  struct Staged {
    std::string name;
    std::uint64_t commits;
    std::uint64_t aborts_of_core_0;
    std::uint64_t aborts_of_core_1;
  };
  const std::vector<Staged> all{{"writer-aborts-reader", 2, 1, 0}, {"reader-refused", 2, 0, 1},
                                {"readers-share", 2, 0, 0},        {"undo-log", 1, 1, 0},
                                {"early-release", 1, 0, 0},        {"sticky-overflow", 2, 0, 1}};
  for (const Staged& staged : all) {
    CAPTURE(staged.name);
    for (std::uint64_t seed = 1; seed <= 20; ++seed) {
      const tb::Outcome outcome = run_scenario(staged.name, 2, seed);
      CHECK(outcome.commits == staged.commits);
      CHECK(outcome.cores[0].aborts == staged.aborts_of_core_0);
      CHECK(outcome.cores[1].aborts == staged.aborts_of_core_1);
    }
  }
}

// This design has no serial mode, so `serial-overflow` is left to the RTL.
TEST_CASE("the scenarios of waiting pass where requests are refused instead") {
  const std::map<std::string, std::uint64_t> commits{{"plain-access-waits", 1},
                                                     {"wait-chain", 4},
                                                     {"two-way-cycle", 2},
                                                     {"three-way-cycle", 3},
                                                     {"cycle-across-banks", 2}};
  for (const auto& staged : commits) {
    CAPTURE(staged.first);
    for (std::uint64_t seed = 1; seed <= 20; ++seed) {
      CHECK(run_scenario(staged.first, 4, seed).commits == staged.second);
    }
  }
}

TEST_CASE("an unknown name is not a scenario") { CHECK(sim::find_scenario("counter") == nullptr); }

}  // namespace
}  // namespace atomesh::test
