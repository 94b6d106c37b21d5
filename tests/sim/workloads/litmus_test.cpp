// The litmus suite: its model agrees with what is known of TSO, and its runs are counted in full.
#include <algorithm>
#include <set>
#include <stdexcept>

#include <doctest/doctest.h>

#include "sim/workloads/experiments.hpp"
#include "tests/sim/workloads/workload_run.hpp"

namespace atomesh::test {
namespace {

using NameSet = std::set<std::string>;

std::vector<tb::Experiment> litmus(const std::map<std::string, std::string>& settings,
                                   const tb::Platform& platform = ideal_platform(4)) {
  const tb::Outcome outcome = WorkloadRun{"litmus", settings, platform}.run();
  REQUIRE(outcome.message == "");
  return outcome.experiments;
}

std::uint64_t rounds_of(const tb::Experiment& test) {
  std::uint64_t rounds = 0;
  for (const tb::OutcomeCount& sighting : test.outcomes) rounds += sighting.count;
  return rounds;
}

NameSet allowed_telltales(const std::string& model) {
  NameSet names;
  for (const tb::Experiment& test : litmus({{"model", model}, {"ops", "0"}})) {
    if (test.telltale.allowed) names.insert(test.name);
  }
  return names;
}

TEST_CASE("TSO allows only the weak outcomes in which a load passes a store, and SC none") {
  CHECK(allowed_telltales("tso") ==
        NameSet{"SB", "SB+fence", "SB+forwarding", "3.SB", "R", "RWC", "SB+tx"});
  CHECK(allowed_telltales("sc") == NameSet{});
}

TEST_CASE("the model allows every outcome that an interleaving gives") {
  const auto outcomes = [](const char* test) {
    NameSet names;
    const tb::Experiment experiment = litmus({{"test", test}, {"ops", "0"}}).at(0);
    for (const tb::OutcomeCount& sighting : experiment.outcomes) names.insert(sighting.outcome);
    return names;
  };
  CHECK(outcomes("MP") == NameSet{"r0=0 r1=0 x=1 y=1", "r0=0 r1=1 x=1 y=1", "r0=1 r1=1 x=1 y=1"});
  CHECK(outcomes("write-skew") == NameSet{"r0=0 r1=1 x=1 y=0", "r0=1 r1=0 x=0 y=1"});
  CHECK(outcomes("cas+cas") == NameSet{"r0=0 r1=1 x=1", "r0=2 r1=0 x=2"});
  CHECK(outcomes("lost-store") == NameSet{"x=2"});
  CHECK(outcomes("llsc+llsc").contains("r0=0 r1=1 r2=0 r3=1 x=0"));
  CHECK(outcomes("IRIW").size() == 15);
}

TEST_CASE("the skews bring out every outcome that is allowed") {
  for (const char* test : {"SB", "MP", "R", "2+2W", "WRC", "MP+tx", "privatization"}) {
    const tb::Experiment experiment =
        litmus({{"test", test}, {"ops", "600"}, {"skew", "20"}}).at(0);
    for (const tb::OutcomeCount& sighting : experiment.outcomes) {
      CHECK_MESSAGE(sighting.count > 0, experiment.name, " never ends with ", sighting.outcome);
    }
  }
}

TEST_CASE("each test runs `ops` rounds, on a system of any size and shape") {
  for (const auto& [cores, line_bytes] : {std::pair{4U, 4U}, {7U, 8U}, {14U, 32U}, {64U, 64U}}) {
    tb::Platform platform = ideal_platform(cores);
    platform.line_bytes = line_bytes;
    if (cores == 7) platform.memory_bytes = 1024;
    for (const tb::Experiment& test : litmus({{"ops", "5"}}, platform)) {
      CHECK(rounds_of(test) == 5);
    }
  }
}

TEST_CASE("a test that the system cannot run is left out, and refused if it is named") {
  tb::Platform platform = ideal_platform(2);
  platform.transactional = false;
  const std::vector<tb::Experiment> tests = litmus({{"ops", "3"}}, platform);
  for (const tb::Experiment& test : tests)
    CHECK(rounds_of(test) == (test.left_out.empty() ? 3 : 0));
  const std::string summary = sim::experiments_summary(tests);
  for (const char* line : {"\nIRIW               left out: it needs 4 cores\n",
                           "\nwrite-skew         left out: it needs --tm on\n",
                           "\nIRIW+txs           left out: it needs --tm on and 4 cores\n",
                           "\nCoWW                    3   1 of 1        0  forbidden  r0=1\n"}) {
    CHECK_MESSAGE(summary.find(line) != std::string::npos, summary);
  }
  CHECK_THROWS_WITH_AS(litmus({{"test", "WRC"}}, platform), "--set test=WRC: it needs 3 cores",
                       std::invalid_argument);
  CHECK_THROWS_WITH_AS(litmus({{"test", "sb"}}), doctest::Contains("takes one of all, SB, "),
                       std::invalid_argument);
  CHECK(rounds_of(litmus({{"test", "CoWW"}}, ideal_platform(1)).at(0)) == 100);
}

}  // namespace
}  // namespace atomesh::test
