// What all policies rely on: timestamps, scores, and the hand-over of a line that the loser has
// written.
#include <algorithm>

#include <fmt/core.h>

#include "tests/policies/policy_bench.hpp"

namespace atomesh::test {
namespace {

using tb::Op;
using tb::Status;
using Scores = std::vector<std::pair<unsigned, unsigned>>;

/// Each stream says what it stages, and checks who wins.
Record under_experience(const std::string& stream) {
  return run_workload(under("experience"), stream_file(stream));
}

/// The holder's and the requester's, at each verdict.
Scores numbers_in(const Record& run, std::string_view name) {
  Scores scores;
  run.each<sim::CacheDecision>([&](tb::Cycle, const sim::CacheDecision& decision) {
    if (!decision.policy_decision) return;
    for (const sim::PolicyDecision::Number& number : decision.policy_decision->numbers) {
      if (number.name == name) scores.emplace_back(number.holder.value(), number.requester.value());
    }
  });
  return scores;
}

TEST_CASE("a timestamp is kept over retries, and is dropped with the score at commit") {
  const Record run = under_experience("timestamp-is-kept");
  CHECK(run.aborts(0) == Statuses{Status::AbortExplicit, Status::AbortConflict});
  CHECK(numbers_in(run, "priority") == Scores{{0, 0}, {0, 0}});
}

TEST_CASE("ages compare correctly when the timestamps wrap") {
  const Record run = under_experience("timestamp-wraps");
  CHECK(numbers_in(run, "priority") == Scores{{0, 0}, {0, 0}, {2, 2}});
  const auto [holder, requester] = numbers_in(run, "age").at(0);
  CHECK(holder - requester == 8300 - 7900);
}

TEST_CASE("a transaction whose timestamp expires stays the oldest, and reruns in serial mode") {
  const Record run = under_experience("timestamp-expires");
  const Scores ages = numbers_in(run, "age");
  CHECK(ages.at(0).second == 4096);
  CHECK(ages.at(1) == std::pair{4096U, 4096U});
  CHECK(run.outcome.serial_commits == 1);
}

TEST_CASE("scores saturate, and a tie goes to the older, or else to the lower core") {
  CHECK(numbers_in(under_experience("scores-saturate"), "priority").back() == std::pair{15U, 15U});
  for (const auto& [holder, requester] :
       numbers_in(under_experience("lower-core-wins-ties"), "age")) {
    CHECK(holder == requester);
  }
}

TEST_CASE("experience gives a winner the loser's score and 2, and a loser 1") {
  const Record run =
      run_stream(under("experience"), transaction(0, 0, {"st 1, [0x100]; at 1500"}) +
                                          transaction(1, 100, Words(7, "ld [0x100], %r1")));
  CHECK(numbers_in(run, "priority") ==
        Scores{{0, 0}, {2, 1}, {5, 2}, {9, 3}, {14, 4}, {15, 5}, {15, 6}});
}

TEST_CASE("a conflict counts once, however often the winner has to ask") {
  const Record run = under_experience("conflict-counts-once");
  CHECK(run.message_times("Retry").size() > 6);
  CHECK(numbers_in(run, "priority") == Scores{{0, 0}, {2, 1}, {5, 6}});
}

TEST_CASE("a request that aborts two readers wins once, and one that a reader refuses not at all") {
  const auto wins_of_core_1 = [](tb::Cycle first_reader_begins) {
    const std::string asks_again = "at 700; ld [0x120], %r1";
    const Record run =
        run_stream(under("most-wins"),
                   transaction(0, first_reader_begins, {"ld [0x100], %r1; at 1000"}) +
                       transaction(1, 10, {"at 200; st 1, [0x100]; " + asks_again, asks_again}) +
                       transaction(2, 20, {"ld [0x100], %r1; at 400", "st 1, [0x120]; at 1000"}));
    const Scores wins = numbers_in(run, "wins");
    REQUIRE(wins.size() == 3);
    return wins.back().second;
  };
  CHECK(wins_of_core_1(20) == 1);
  CHECK(wins_of_core_1(0) == 0);
}

TEST_CASE("a score that changes while its request travels gives one loser all the same") {
  // Core 0 asks with 0, and has 2 when the request arrives. Core 1 has 1 from a plain store.
  const Record run = run_stream(
      under("experience"),
      transaction(0, 0, {"st 1, [0x100]; at 400; ld [0x120], %r1"}) +
          transaction(1, 10, {"ld [0x140], %r1; at 200", "st 1, [0x120]; at 1500"}) +
          "core 2:; at 100; swap [0x140], %r1; at 500; begin else out; ld [0x100], %r1; end; out:",
      {.hold = hold_requests(0, {400, 800})});
  CHECK(numbers_in(run, "priority") == Scores{{0, 0}, {1, 0}});
  CHECK(run.aborts(0).size() == 1);
  CHECK(run.aborts(1).size() == 1);
}

TEST_CASE("of two that ask for each other's lines, just one aborts, however their requests cross") {
  for (const std::string policy : {"experience", "most-wins", "oldest-wins", "greedy", "logtm"}) {
    for (tb::Cycle cycle = 250; cycle <= 350; cycle += 2) {
      INFO(policy, ", cycle ", cycle);
      const Record run = run_stream(
          under(policy),
          transaction(0, 0, {"st 1, [0x100]; at 300; st 1, [0x120]"}) +
              transaction(1, 10, {fmt::format("st 2, [0x120]; at {}; st 2, [0x100]", cycle)}));
      CHECK(run.aborts(0).empty());
      CHECK(run.aborts(1).size() == 1);
    }
  }
}

TEST_CASE("a loser restores what it wrote before the winner gets it, and only then begins again") {
  struct Case {
    std::string more, yield, undo;
    Status cause;
    bool spills;
  };
  for (const Case& loser :
       {Case{"wait 1", "yield_written", "undo_in_cache", Status::AbortConflict, false},
        Case{"st 1, [0x120]; st 1, [0x140]", "yield_written", "undo_in_cache",
             Status::AbortConflict, true},
        Case{"ld [0x180], %r1", "yield_overflowed", "undo_in_memory", Status::AbortOverflow,
             true}}) {
    CAPTURE(loser.more);
    // The winner's second request is slow, and the loser would begin again at once.
    const Record run = run_stream(
        under("oldest-wins"),
        "init [0x100] = 7\n" +
            transaction(0, 10,
                        {"st 8, [0x100]; " + loser.more + "; spin: validate %r1; ba spin",
                         "wait 100; ld [0x100], %r1; expect %r1 == 9"}) +
            transaction(1, 0, {"at 400; mov 9, %r1; swap [0x100], %r1; expect %r1 == 7"}),
        {.hold = hold_requests(1, {.from = 400, .until = 1000, .spared = 1})});
    CHECK(run.aborts(0) == Statuses{loser.cause});
    CHECK(run.aborts(1).empty());
    if (loser.spills) CHECK(run.message_times("LogRead").at(0) > run.when(loser.yield, 0x100));
    CHECK(run.when(loser.undo, 0x100) < 1000);
    CHECK(run.requests(0, Op::Begin).back().issued < 1000);
    CHECK(run.requests(0, Op::Begin).back().answered > 1000);
    CHECK(run.requests(0, Op::Begin).back().answered < 1050);
  }
}

TEST_CASE("others are kept off a line until its winner has it") {
  const Record run = under_experience("winner-gets-the-line");
  CHECK(run.fired("keep_promise") > 1);
  CHECK(run.fired("yield_overflowed") > 1);
  CHECK(run.when("undo_in_memory", 0x100) < run.requests(1, Op::Load).at(0).answered);
}

TEST_CASE("a line hold times out when its winner does not return") {
  const Record run = under_experience("line-hold-times-out");
  tb::Cycle last_request = 0;
  run.each<sim::CacheDecision>([&](tb::Cycle cycle, const sim::CacheDecision& decision) {
    if (decision.row == "yield_overflowed") last_request = cycle;
  });
  CHECK(run.requests(0, Op::Begin).back().answered == last_request + 1000 + 1);
  CHECK(run.fired("keep_promise") > 10);
}

TEST_CASE("a plain access does not go to the policy") {
  const Record run = run_stream(
      under("passive"), transaction(0, 0, {"ld [0x100], %r1; at 400", "st 1, [0x120]; at 900"}) +
                            "core 1:; at 200; swap [0x100], %r1; at 600; ld [0x120], %r1; "
                            "expect %r1 == 1");
  CHECK(run.aborts(0) == Statuses{Status::AbortConflict});
  CHECK(run.fired("plain_refused") > 1);
  run.each<sim::CacheDecision>(
      [](tb::Cycle, const sim::CacheDecision& decision) { CHECK(!decision.policy_decision); });
}

}  // namespace
}  // namespace atomesh::test
