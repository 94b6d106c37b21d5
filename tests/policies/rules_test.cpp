// Each policy's rule: who wins, and when. The constants are those of system.toml.
#include <algorithm>
#include <regex>

#include <fmt/ranges.h>

#include "tests/policies/policy_bench.hpp"

namespace atomesh::test {
namespace {

/// A request reaches the holder within this many cycles of when its rule lets it win: it may just
/// have been refused, and must pause and travel again.
constexpr tb::Cycle kOneMoreTry = 110;

struct Fates {
  /// For each core, in order: "waits 20" for a pause of so many cycles, "gives up" if it is refused
  /// for good, and "yields" if it loses as the holder. An expected one is a regular expression.
  Words cores;
  Cycles yields;  ///< When each holder loses. An expected one is the earliest that the rule allows.
};

Fates fates_in(const Record& run) {
  std::vector<Words> steps(run.system.cores);
  std::map<unsigned, tb::Cycle> refused;
  Fates fates;
  run.each<sim::CacheDecision>([&](tb::Cycle cycle, const sim::CacheDecision& decision) {
    Words& words = steps[decision.unit];
    if (decision.row == "tx_tries_again") refused[decision.unit] = cycle;
    if (decision.row.ends_with("_miss") && refused.contains(decision.unit)) {
      constexpr tb::Cycle kLookup = 2;
      words.push_back(fmt::format("waits {}", cycle - refused[decision.unit] - kLookup));
      refused.erase(decision.unit);
    }
    if (decision.row.starts_with("tx_refused")) words.emplace_back("gives up");
    if (decision.row.starts_with("yield") &&
        (decision.policy_decision || !run.system.has_policy_module())) {
      words.emplace_back("yields");
      fates.yields.push_back(cycle);
      refused.erase(decision.unit);
    }
  });
  for (const Words& words : steps) fates.cores.push_back(fmt::format("{}", fmt::join(words, ", ")));
  return fates;
}

bool fits(const Fates& seen, const Fates& expected) {
  const auto matches = [](const std::string& text, const std::string& pattern) {
    return std::regex_match(text, std::regex(pattern));
  };
  const auto on_time = [](tb::Cycle cycle, tb::Cycle earliest) {
    return cycle >= earliest && cycle <= earliest + kOneMoreTry;
  };
  return std::ranges::equal(seen.cores, expected.cores, matches) &&
         std::ranges::equal(seen.yields, expected.yields, on_time);
}

std::string pauses(const std::vector<unsigned>& cycles) {
  return fmt::format("waits {}", fmt::join(cycles, ", waits "));
}

std::string loads(unsigned count, std::string_view address) {
  return fmt::format("{}", fmt::join(Words(count, fmt::format("ld [{}], %r1", address)), "; "));
}

struct Directed {
  std::string policy;
  std::string stream;
  Fates fates;
};

const std::string kWaits = "waits 20(, waits 20)*";

// Lines 0x100, 0x120, 0x140 and 0x160 each have a slot of their own, which 0x180 shares with 0x100.
std::vector<Directed> without_waits() {
  return {
      // A writer refuses each time, even an older transaction. A reader yields.
      {"writer-wins",
       transaction(0, 10, {"ld [0x100], %r1; st 1, [0x120]; at 1000"}) +
           transaction(1, 0, {"at 200; st 2, [0x120]", "ld [0x120], %r1", "at 600; st 2, [0x100]"}),
       {{"yields", "gives up, gives up", ""}, {600}}},
      {"requester-wins",
       transaction(0, 0, {"st 1, [0x100]; " + loads(5, "0x100") + "; at 1000"}) +
           transaction(1, 10, {"at 200; ld [0x100], %r1"}),
       {{"yields", "", ""}, {200}}},
      {"passive",
       transaction(0, 10, {"ld [0x100], %r1; at 1000"}) +
           transaction(1, 0, {"at 200; st 2, [0x100]", "st 2, [0x100]"}),
       {{"", "gives up, gives up", ""}, {}}},
      // Core 2's turn is not core 1's. After core 1 has had its turn, it gives way again.
      {"kindergarten",
       transaction(0, 0, {"st 1, [0x100]; at 800", "st 1, [0x120]; at 1500"}) +
           transaction(
               1, 10,
               {"at 200; ld [0x100], %r1", "at 600; ld [0x100], %r1; at 1200; ld [0x120], %r1"}) +
           transaction(2, 20, {"at 400; ld [0x100], %r1"}),
       {{"yields", "gives up, gives up", "gives up"}, {600}}},
      // Core 1's win does not help it against an older transaction.
      {"oldest-wins",
       transaction(0, 0, {"at 400; ld [0x100], %r1"}) +
           transaction(1, 10, {"st 1, [0x100]; at 1000"}) +
           transaction(2, 20, {"at 200; ld [0x100], %r1"}),
       {{"", "yields", "gives up"}, {400}}},
      // Core 1's wins outweigh core 0's age, which still counts against core 2's losses. Core 1
      // then keeps its wins over an abort.
      {"most-wins",
       transaction(0, 0, {"at 400; ld [0x100], %r1", "st 1, [0x120]; at 1500"}) +
           transaction(1, 10, {"st 1, [0x100]; at 900; abort", "at 1000; ld [0x120], %r1"}) +
           transaction(2, 20,
                       {"at 200; ld [0x100], %r1", "ld [0x100], %r1", "at 700; ld [0x120], %r1"}),
       {{"gives up, yields", "", "gives up, gives up, gives up"}, {1000}}},
      // One loss makes core 2 more experienced than the older core 1.
      {"experience",
       transaction(0, 0, {"st 1, [0x100]; at 1000"}) +
           transaction(1, 10, {"st 1, [0x120]; at 1000"}) +
           transaction(2, 20, {"at 200; ld [0x100], %r1", "at 400; ld [0x120], %r1"}),
       {{"", "yields", "gives up"}, {400}}},
  };
}

std::vector<Directed> counting_refusals() {
  // Core 1 has opened 2 lines in an attempt that aborts, when it meets core 2, which has opened 2.
  // With that third, it meets core 0, which has opened 9 in three attempts. Accesses to a line that
  // is open count for nothing.
  const std::string three = "st 1, [0x100]; ld [0x1c0], %r1; ld [0x1e0], %r1; st 1, [0x1e0]; ";
  const std::string stream =
      transaction(0, 20,
                  {three + "abort", three + "abort", three + loads(8, "0x100") + "; at 3000"}) +
      transaction(1, 0,
                  {loads(5, "0x140") + "; ld [0x160], %r1; abort",
                   "at 300; st 2, [0x120]; at 1200; ld [0x100], %r1"}) +
      transaction(2, 10, {loads(4, "0x120") + "; ld [0x140], %r1; at 3000"});
  // An access that is refused takes at least so long to be asked again, apart from its pause.
  constexpr tb::Cycle kTrip = 25;
  const std::string five = pauses({20, 40, 80, 100, 100});
  return {
      {"karma",
       stream,
       {{"yields", pauses({20, 20, 20, 20, 20, 20}), "yields"}, {300, 1200 + 120 + 6 * kTrip}}},
      {"eruption",
       stream,
       {{"yields", pauses({20, 20, 20, 20}), "yields"}, {300, 1200 + 80 + 4 * kTrip}}},
      {"polka",
       stream,
       {{"yields", pauses({20, 40, 80, 100, 100, 100}), "yields"}, {300, 1200 + 440 + 6 * kTrip}}},
      {"polite",
       stream,
       {{"yields", five + ", " + five, "yields"}, {300 + 340 + 5 * kTrip, 1200 + 340 + 5 * kTrip}}},
  };
}

std::vector<Directed> going_by_age() {
  // Core 0 is the oldest. It is active until cycle 700, and core 1 is first refused from 200 on. In
  // its next attempt it is inactive from 1400 on, and core 2 is refused from 1700 on. In its third,
  // it takes a line from core 2.
  std::string active = "st 1, [0x100]";
  for (unsigned at = 100; at <= 700; at += 100)
    active += fmt::format("; at {}; ld [0x100], %r1", at);
  const std::string dozing =
      transaction(
          0, 0,
          {active + "; at 1300", "at 1400; st 1, [0x120]; at 3000", "at 3200; ld [0x140], %r1"}) +
      transaction(1, 10, {"at 200; ld [0x100], %r1"}) +
      transaction(2, 20, {"st 1, [0x140]; at 1700; ld [0x120], %r1; at 3600"});
  const Words both_wait{"yields, yields", kWaits, kWaits + ", yields"};
  return {
      // Core 0 waits for a younger one, and core 2 for an older. Only core 1 does both, and aborts.
      {"logtm",
       transaction(0, 0, {"st 1, [0x100]; at 200; ld [0x120], %r1; at 1500"}) +
           transaction(1, 10, {"st 1, [0x120]; at 900; ld [0x100], %r1"}) +
           transaction(2, 20, {"at 1200; ld [0x100], %r1"}),
       {{kWaits, "gives up", kWaits}, {}}},
      // Core 1 waits far past any timeout, and so loses to the youngest, which loses to the oldest.
      {"greedy",
       transaction(0, 0, {"st 1, [0x100]; at 1400; st 1, [0x120]"}) +
           transaction(1, 10, {"st 1, [0x120]; at 200; ld [0x100], %r1"}) +
           transaction(2, 20, {"at 1000; ld [0x120], %r1; at 2000"}),
       {{"", kWaits + ", yields", "yields"}, {1000, 1400}}},
      {"greedy-ft", dozing, {both_wait, {200 + 400, 1700 + 800, 3200}}},
      {"timestamp", dozing, {both_wait, {700 + 200, 1700 + 400, 3200}}},
      {"published-timestamp", dozing, {both_wait, {700 + 400, 1400 + 800, 3200}}},
      // The youngest has overflowed in an earlier attempt, so it beats an older one, and keeps the
      // oldest waiting.
      {kExample,
       transaction(0, 0, {"at 800; ld [0x120], %r1"}) +
           transaction(1, 10, {"st 1, [0x120]; at 1500"}) +
           transaction(
               2, 20,
               {"ld [0x100], %r1; ld [0x180], %r1; abort", "at 400; st 2, [0x120]; at 1500"}),
       {{"waits 20, waits 40, waits 80(, waits 100)+", "yields", ""}, {400}}},
  };
}

std::vector<Directed> directed_tests() {
  using gen::operator+;
  return without_waits() + counting_refusals() + going_by_age();
}

TEST_CASE("each policy's winner and timing follow from its rule, and from no other's") {
  const std::vector<Directed> tests = directed_tests();
  for (const std::string& policy : tested_policies()) {
    if (policy == kRandomVerdicts) continue;
    CHECK(std::ranges::count(tests, policy, &Directed::policy) == 1);
    for (const Directed& test : tests) {
      const Record run = run_stream(under(policy), test.stream);
      const Fates seen = fates_in(run);
      INFO(fmt::format("the test of {} under {}: {}, with yields in cycles {}", test.policy, policy,
                       seen.cores, seen.yields));
      CHECK(fits(seen, test.fates) == (test.policy == policy));
    }
  }
}

TEST_CASE("each policy passes the random tester, and so does one that decides at random") {
  std::uint64_t seed = 0;
  for (const std::string& policy : tested_policies()) {
    for (const unsigned stalls : {0U, 20U, 50U}) {
      INFO(policy, " with ", stalls, "% of stalls");
      const Set set{{"ops", policy == kRandomVerdicts ? "4000" : "500"}};
      const Record run = run_workload(under(policy), "random", set,
                                      {.seed = ++seed, .stalls = stalls, .traced = false});
      CHECK(run.outcome.aborts > 0);
    }
  }
}

TEST_CASE("long: both engines agree under policies whose metadata have several words" *
          doctest::skip()) {
  for (const std::string& policy : {kRandomVerdicts, std::string("published-timestamp")}) {
    sim::RunOptions options{.workload = "random", .system = under(policy).system()};
    if (policy == kRandomVerdicts) REQUIRE(gen::Hardware(options.system).metadata.width() > 64);
    for (const char* stalls : {"0", "30"}) {
      options.set = {{"ops", "500"}, {"stalls", stalls}};
      options.engine = sim::Engine::Tiled;
      const tb::Outcome tiled = sim::run(options).outcome;
      options.engine = sim::Engine::Flat;
      CHECK(tiled.verdict == tb::Verdict::Pass);
      CHECK((sim::run(options).outcome == tiled));
    }
  }
}

}  // namespace
}  // namespace atomesh::test
