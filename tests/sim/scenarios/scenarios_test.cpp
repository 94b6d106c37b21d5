// The scenarios stage what they say. Their messages are tested on the RTL, elsewhere.
#include "sim/scenarios/scenarios.hpp"

#include <doctest/doctest.h>

#include "sim/stream/stream.hpp"
#include "tb/driver/driver.hpp"
#include "tests/support/ideal_design.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("each scenario passes its own checks, whatever the timing") {
  struct Staged {
    std::string name;
    std::uint64_t commits;
    std::uint64_t aborts_of_core_0;
    std::uint64_t aborts_of_core_1;
  };
  const std::vector<Staged> all{{"writer-aborts-reader", 2, 1, 0},
                                {"reader-refused", 2, 0, 1},
                                {"readers-share", 2, 0, 0},
                                {"undo-log", 1, 1, 0},
                                {"sticky-overflow", 2, 0, 1}};
  CHECK(sim::scenarios().size() == all.size());
  const tb::Platform platform = ideal_platform(2);
  for (const Staged& staged : all) {
    CAPTURE(staged.name);
    const sim::Scenario* scenario = sim::find_scenario(staged.name);
    REQUIRE(scenario != nullptr);
    for (std::uint64_t seed = 1; seed <= 20; ++seed) {
      IdealDesign design(platform, {.jitter = 50, .seed = seed});
      const tb::Outcome outcome =
          tb::play(design, platform, sim::load_stream(scenario->stream, staged.name, platform));
      REQUIRE(outcome.message == "");
      CHECK(outcome.commits == staged.commits);
      CHECK(outcome.cores[0].aborts == staged.aborts_of_core_0);
      CHECK(outcome.cores[1].aborts == staged.aborts_of_core_1);
    }
  }
}

TEST_CASE("an unknown name is no scenario") { CHECK(sim::find_scenario("counter") == nullptr); }

}  // namespace
}  // namespace atomesh::test
