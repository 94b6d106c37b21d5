// What the progress suite must see on each system. The long tests print a line for each.
#include <set>

#include "gen/config/catalog.hpp"
#include "tests/sim/progress/measures.hpp"

namespace atomesh::test {
namespace {

namespace progress = sim::progress;

constexpr std::string_view kEvery = "every transaction commits";
constexpr std::string_view kSome = "some transaction commits";

struct Observation {
  explicit Observation(const Flags& flags, tb::Cycle more_patience = 0) {
    const gen::System system = gen::resolve({.flags = flags});
    findings = progress::run_suite(
        {.system = system, .patience = progress::usual_patience(system) + more_patience});
    seen = name(findings.worst().seen);

    std::string words;
    for (const auto& [key, value] : flags) words += fmt::format("--{} {} ", key, value);
    fmt::print("{:52} {:25} {:>7} cycles, {:>5} serial commits\n", words, seen,
               findings.worst().worst_wait.value_or(sim::Wait{}).cycles, serial_commits());
  }

  [[nodiscard]] std::uint64_t serial_commits() const {
    return progress::commits_in(findings).serial;
  }

  progress::Findings findings;
  std::string seen;
};

TEST_CASE("with --serial-after, the elder that starved commits") {
  // These are kSerialBack's settings, so its model serves.
  const Measures run = among_endless_rivals("elder", {{"banks", "2"},
                                                      {"ways", "2"},
                                                      {"cache-size", "256"},
                                                      {"fifo-depth", "2"},
                                                      {"log-size", "512"},
                                                      {"log-buffer", "16"},
                                                      {"serial-after", "3"},
                                                      {"serial-grace", "400"}});
  CHECK(run.worst_wait(0) < kPatience / 10);
  CHECK(run.outcome().serial_commits > 0);
}

TEST_CASE("long: no policy livelocks, and those that honour age starve nobody" * doctest::skip()) {
  const std::set<std::string> fair{"oldest-wins", "experience", "greedy",
                                   "greedy-ft",   "timestamp",  "published-timestamp"};
  const std::set<std::string> unfair{"writer-wins", "logtm",  "requester-wins",
                                     "passive",     "polite", "kindergarten"};
  for (const gen::Named& entry : gen::policies()) {
    const std::string policy(entry.name);
    CAPTURE(policy);
    const Observation run({{"policy", policy}});
    CHECK(run.serial_commits() == 0);
    if (fair.contains(policy)) {
      CHECK(run.seen == kEvery);
    } else if (unfair.contains(policy)) {
      CHECK(run.seen == kSome);
    } else {
      // Their scores promise nothing, and their worst waits are near the patience.
      CHECK((run.seen == kEvery || run.seen == kSome));
    }
  }
}

TEST_CASE("long: with --serial-after, no policy starves anybody" * doctest::skip()) {
  for (const gen::Named& entry : gen::policies()) {
    const std::string policy(entry.name);
    CAPTURE(policy);
    // A waiter summons serial mode after 128 refusals, and only polka pauses long between so many.
    const tb::Cycle pauses = policy == "polka" ? 128 * gen::System{}.policy_pause_max : 0;
    CHECK(Observation({{"policy", policy}, {"serial-after", "8"}}, pauses).seen == kEvery);
  }
}

TEST_CASE("long: lazy and herlihy-moss starve some, unless --serial-after" * doctest::skip()) {
  for (Flags flags :
       {kLazy, Flags{{"protocol", "lazy"}, {"commit", "signature"}},
        Flags{{"protocol", "lazy"}, {"commit", "tid"}},
        Flags{{"protocol", "lazy"}, {"network", "bus"}}, Flags{{"protocol", "herlihy-moss"}}}) {
    CHECK(Observation(flags).seen == kSome);
    flags["serial-after"] = "8";
    CHECK(Observation(flags).seen == kEvery);
  }
}

TEST_CASE("long: the elder commits by its age or its score alone" * doctest::skip()) {
  for (const Flags& flags :
       {Flags{{"policy", "experience"}}, Flags{{"policy", "experience"}, {"score-bits", "4"}},
        Flags{{"policy", "oldest-wins"}}, Flags{{"policy", "greedy"}}}) {
    for (const tb::CoreId elder : {0U, 3U}) {
      const Measures run = among_endless_rivals("elder", flags, elder);
      CHECK(run.worst_wait(elder) < kPatience / 10);
      CHECK(run.outcome().cores[elder].commits >= 10);
      CHECK(run.outcome().serial_commits == 0);
    }
  }
}

TEST_CASE("long: scores that saturate starve nobody" * doctest::skip()) {
  const Observation run({{"policy", "experience"}, {"score-bits", "4"}});
  CHECK(run.seen == kEvery);
  CHECK(run.serial_commits() == 0);
}

TEST_CASE("long: transactions that outlive their stamps commit in serial mode" * doctest::skip()) {
  for (const std::string policy : {"oldest-wins", "experience", "greedy"}) {
    CAPTURE(policy);
    const Observation run({{"policy", policy}, {"stamp-bits", "6"}});
    CHECK(run.seen == kEvery);
    CHECK(run.serial_commits() > 0);
  }
}

TEST_CASE("long: without backoff, only a policy that breaks ties goes on" * doctest::skip()) {
  CHECK(Observation(kNoBackoff).seen == "livelock");
  CHECK(Observation({{"policy", "requester-wins"}, {"backoff", "off"}}).seen == "livelock");
  CHECK(Observation({{"policy", "greedy"}, {"backoff", "off"}}).seen == kEvery);
}

}  // namespace
}  // namespace atomesh::test
