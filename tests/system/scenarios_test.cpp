// The published examples, message for message.
#include "sim/scenarios/scenarios.hpp"

#include "gen/config/settings.hpp"
#include "tests/system/machines.hpp"

namespace atomesh::test {
namespace {

Record run_scenario(const std::string& name) {
  REQUIRE(gen::system_from_toml(sim::find_scenario(name)->system) == kPair.system());
  return run_workload(kPair, name);
}

TEST_CASE("writer-aborts-reader: the invalidated reader aborts, and acknowledges") {
  const Record run = run_scenario("writer-aborts-reader");
  CHECK(run.messages() == Words{
                              "0x100: GetS from 0, GrantE to 0",
                              "0x100: GetS from 1, ReadOnly to 0, AckShared from 0, GrantS to 1",
                              "0x100: GetX from 1, Full to 0, Ack from 0, GrantM to 1",
                          });
  const Trace before = run.until(run.when("store_miss", 0x100));
  CHECK(before.state(0, 0x100) == "S R");
  CHECK(before.state(1, 0x100) == "S R");

  CHECK(run.state(0, 0x100) == "I");
  CHECK(run.state(1, 0x100) == "M R W");
  CHECK(run.entry(0x100) == "M 1");
  CHECK(run.requests(0, Op::Validate).at(0).status == Status::AbortConflict);
  CHECK(run.outcome.aborts == 1);
}

TEST_CASE("reader-refused: the writer answers Nack, and the reader aborts and retries") {
  const Record run = run_scenario("reader-refused");
  CHECK(run.messages() ==
        Words{
            "0x100: GetS from 0, GrantE to 0",
            "0x100: GetS from 1, ReadOnly to 0, Nack from 0, Nack to 1",
            "0x100: GetS from 1, ReadOnly to 0, AckShared+data from 0, GrantS to 1",
        });
  const Trace refused = run.until(run.when("tx_refused", 0x100));
  CHECK(refused.state(0, 0x100) == "M R W");
  CHECK(refused.state(1, 0x100) == "I");
  CHECK(refused.entry(0x100) == "M 0");

  CHECK(run.state(0, 0x100) == "S");
  CHECK(run.state(1, 0x100) == "S R");
  CHECK(run.entry(0x100) == "S 0,1");
  CHECK(run.requests(1, Op::Load).at(0).status == Status::AbortConflict);
  CHECK(run.outcome.aborts == 1);
}

TEST_CASE("readers-share: the first reader goes to S and keeps R") {
  const Record run = run_scenario("readers-share");
  CHECK(run.messages() == Words{
                              "0x100: GetS from 0, GrantE to 0",
                              "0x100: GetS from 1, ReadOnly to 0, AckShared from 0, GrantS to 1",
                          });
  CHECK(run.until(run.when("ask_owner_to_share", 0x100)).state(0, 0x100) == "E R");
  CHECK(run.state(0, 0x100) == "S R");
  CHECK(run.state(1, 0x100) == "S R");
  CHECK(run.entry(0x100) == "S 0,1");
  CHECK(run.outcome.aborts == 0);
}

TEST_CASE("undo-log: two entries, dropped by a commit and walked backwards by an abort") {
  const Record run = run_scenario("undo-log");
  CHECK(run.messages() == Words{
                              "0x100: GetS from 0, GrantE to 0",
                              "0x120: GetX from 0, GrantM to 0",
                              "0x140: GetS from 0, GrantE to 0",
                          });
  CHECK(run.log_ends.at(0) == std::vector<tb::Address>{0xc024, 0xc048, 0xc024, 0xc048});

  const Trace committing = run.until(run.requests(0, Op::End).at(0).issued);
  CHECK(committing.state(0, 0x100) == "E R");
  CHECK(committing.state(0, 0x120) == "M W");
  CHECK(committing.state(0, 0x140) == "M R W");

  CHECK(run.fired("undo_in_cache") == 2);
  CHECK(run.when("undo_in_cache", 0x140) < run.when("undo_in_cache", 0x120));
  for (const tb::Address line : {0x120U, 0x140U}) {
    CHECK(run.state(0, line) == "M");
    CHECK(run.entry(line) == "M 0");
  }
}

TEST_CASE("sticky-overflow: Ov refuses until the commit, and then memory has the line") {
  const Record run = run_scenario("sticky-overflow");
  CHECK(run.messages() ==
        Words{
            "0x100: GetX from 0, GrantM to 0",
            "0x4100: GetS from 0, GrantE to 0",
            "0x100: PutSticky from 0, Done to 0",
            "0x100: GetS from 1, ReadOnly to 0, NackOverflow from 0, NackOverflow to 1",
            "0x100: GetS from 1, ReadOnly to 0, Ack from 0, GrantE to 1",
        });
  const Trace refused = run.until(run.when("tx_refused_overflow", 0x100));
  CHECK(refused.state(0, 0x100) == "I Ov");
  CHECK(refused.entry(0x100) == "M 0");

  CHECK(run.state(0, 0x100) == "I");
  CHECK(run.state(1, 0x100) == "E R");
  CHECK(run.entry(0x100) == "M 1");
  CHECK(run.requests(1, Op::Load).at(0).status == Status::AbortOverflow);
}

}  // namespace
}  // namespace atomesh::test
