// Each pathology shows on one system and not on another. docs/results.md has the figures.
#include "tests/flows/progress/measures.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("friendly fire ends all commits without backoff, and not with it") {
  const Measures without("friendly-fire", kNoBackoff);
  CHECK(without.status() == "livelock");
  CHECK(without.result.outcome.commits == 0);
  CHECK(Measures("friendly-fire", kWriterWins).aborts_per_commit() < 0.5);
}

TEST_CASE("long: friendly fire ends all commits under requester-wins, and not under greedy" *
          doctest::skip()) {
  CHECK(Measures("friendly-fire", as_published({{"policy", "requester-wins"}, {"backoff", "off"}}))
            .status() == "livelock");
  CHECK(Measures("friendly-fire", as_published({{"policy", "greedy"}, {"backoff", "off"}}))
            .aborts_per_commit() < 4);
}

TEST_CASE("readers starve a writer under logtm, and not under writer-wins") {
  const Measures starved = under_contention("writer", kLogTm);
  CHECK(starved.worst_wait(0) >= kStarvationLimit);
  CHECK(starved.outcome().aborts == 0);
  CHECK(under_contention("writer", kWriterWins).worst_wait(0) < 1000);
}

// Under logtm, only a transaction that has kept another waiting aborts.
TEST_CASE("transactions stall for others that abort under logtm, and not under writer-wins") {
  const Measures stalling("futile-stall", kLogTm);
  CHECK(stalling.share(&tb::CycleParts::stall) > 40);
  CHECK(stalling.aborts_per_commit() > 0.3);
  CHECK(Measures("futile-stall", kWriterWins).share(&tb::CycleParts::stall) < 5);
}

TEST_CASE("upgrades duel under logtm, seldom under writer-wins, and never under write-through") {
  CHECK(Measures("dueling-upgrades", kLogTm).aborts_per_commit() > 2);
  CHECK(Measures("dueling-upgrades", kWriterWins).aborts_per_commit() < 0.5);
  CHECK(Measures("dueling-upgrades", kWriteThrough).outcome().aborts == 0);
}

TEST_CASE("short writers starve an elder under writer-wins, and not under logtm") {
  for (const tb::CoreId elder : {0U, 3U}) {
    CHECK(under_contention("elder", kWriterWins, elder).worst_wait(elder) >= kStarvationLimit);
    CHECK(under_contention("elder", kLogTm, elder).worst_wait(elder) < kStarvationLimit / 5);
  }
}

TEST_CASE("long: short writers starve an elder under lazy" * doctest::skip()) {
  for (const tb::CoreId elder : {0U, 3U}) {
    const Measures run = under_contention("elder", kLazy, elder);
    CHECK(run.worst_wait(elder) >= kStarvationLimit);
    CHECK(run.outcome().cores[elder].aborts > 100);
  }
}

TEST_CASE("long: lazy restarts in a convoy, unless it backs off" * doctest::skip()) {
  CHECK(Measures("restart-convoy", kLazy).aborts_per_commit() > 1);
  CHECK(Measures("restart-convoy", as_published({{"protocol", "lazy"}, {"backoff", "on"}}))
            .aborts_per_commit() < 0.3);
}

TEST_CASE("long: a token serializes commits that share nothing" * doctest::skip()) {
  const Measures token("serialized-commit", kLazy);
  CHECK(token.outcome().aborts == 0);
  CHECK(token.share(&tb::CycleParts::commit) > 70);
  CHECK(Measures("serialized-commit", kWriterWins).share(&tb::CycleParts::commit) < 10);
  const Measures tid("serialized-commit", as_published({{"protocol", "lazy"}, {"commit", "tid"}}));
  CHECK(3 * tid.outcome().cycles < 2 * token.outcome().cycles);
}

TEST_CASE("the overflowing elder is guarded by Ov under write-back, and serial otherwise") {
  const Flags few{{"ops", "5"}, {"patience", "20000"}};
  const Measures back("overflowing-elder", kWriterWins, few);
  CHECK(back.outcome().aborts_by_cause[tb::Status::AbortOverflow] > 0);
  CHECK(back.outcome().serial_commits == 0);
  const Measures through("overflowing-elder", kWriteThrough, few);
  CHECK(through.outcome().cores[0].commits >= 5);
  CHECK(through.outcome().serial_commits == through.outcome().cores[0].commits);
}

}  // namespace
}  // namespace atomesh::test
