// The undo log, and what a doomed cache does until it has rolled back.
#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("a line that is logged many times is restored to its oldest value") {
  const Record run = run_stream(kTiny, R"(
    init [0x100] = 70
    init [0x180] = 80
    core 0:
      begin
    again:
      add %r1, 1, %r1; st %r1, [0x100]; st %r1, [0x180]
      cmp %r1, 20; bne again
      cancel; end
    final [0x100] == 70
    final [0x180] == 80)");
  CHECK(run.fired("log_line") == 40);
  CHECK(run.fired("undo_in_cache") == 20);
  CHECK(run.fired("undo_in_memory") == 20);
}

TEST_CASE("a rollback brings back what was dirty before the transaction, and leaves it in M") {
  const Record run = run_stream(kTiny, R"(
    core 0:
      st 5, [0x100]; st 6, [0x11c]
      begin; st 8, [0x100]; cancel; end
      signal over
    core 1:
      await over
      ld [0x100], %r1; expect %r1 == 5
      ld [0x11c], %r1; expect %r1 == 6)");
  CHECK(run.fired("undo_in_cache") == 1);
  CHECK(run.messages(0x100) ==
        Words{"GetX from 0, GrantM to 0",
              "GetS from 1, ReadOnly to 0, AckShared+data from 0, GrantS to 1"});
}

TEST_CASE("a doomed cache yields what it read at once, and refuses what it wrote until restored") {
  struct Case {
    std::string evict, refusal, undo;
  };
  for (const Case& written : {Case{"", "refuse_written", "undo_in_cache"},
                              Case{"ld [0x1a0], %r1", "refuse_overflowed", "undo_in_memory"}}) {
    CAPTURE(written.refusal);
    // The rollback cannot read its log before cycle 600.
    const Record run = run_stream(kTiny,
                                  fmt::format(R"(
      init [0x120] = 7
      core 0:
        begin; cmp %tries, 0; bne out
        ld [0x100], %r1; st 8, [0x120]; {}
        at 800
      out:
        end; signal over
      core 2:
        at 200; swap [0x100], %r1; signal ready)",
                                              written.evict) +
                                      refused_rival("ld [0x120], %r1; expect %r1 == 7"),
                                  {.hold = hold_requests(0, {200, 600})});
    CHECK(run.entered(0, Phase::Rollback) < run.when(written.refusal, 0x120));
    CHECK(run.when(written.refusal, 0x120) < 600);
    CHECK(run.when(written.undo, 0x120) > 600);
    CHECK(run.outcome.cores[0].aborts == 1);
  }
}

TEST_CASE("a cache that is doomed during a miss installs the line, and drops the access") {
  struct Case {
    std::string access;
    Op op;
    Words rows;
  };
  for (const Case& miss : {Case{"ld [0x120], %r1", Op::Load, {"load_miss", "fill_exclusive"}},
                           Case{"st 8, [0x120]", Op::Store, {"store_miss", "fill_modified"}}}) {
    CAPTURE(miss.access);
    const Record run = run_stream(kTiny,
                                  fmt::format(R"(
      core 0:
        begin; cmp %tries, 0; bne out
        ld [0x100], %r1; st 4, [0x140]; at 200; {}
      out:
        end
      core 1:
        at 220; swap [0x100], %r1
      final [0x120] == 0
      final [0x140] == 0)",
                                              miss.access),
                                  {.hold = hold_requests(0, {200, 400})});
    CHECK(run.requests(1, Op::Swap).at(0).answered < 400);
    CHECK(run.rows(0, 0x120) == miss.rows);
    CHECK(run.when(miss.rows[1], 0x120) < run.when("undo_in_cache", 0x140));
    CHECK(run.requests(0, miss.op).back().status == Status::AbortConflict);
  }
}

TEST_CASE("logs bypass the caches, so two rollbacks need nothing from each other") {
  // The logs are neighbours, and start in the slot of the lines that they record.
  const Record run = run_stream(kTiny, R"(
    core 0:
      logaddr 0x1000; logsize 0x80
      begin; st 1, [0x100]; st 2, [0x180]; at 300; cancel; end; at 500
    core 1:
      logaddr 0x1080; logsize 0x80
      begin; st 3, [0x200]; st 4, [0x280]; at 300; cancel; end; at 500
    final [0x100] == 0
    final [0x180] == 0
    final [0x200] == 0
    final [0x280] == 0)");
  CHECK(run.entered(0, Phase::Rollback) == run.entered(1, Phase::Rollback));
  CHECK(run.messages(0x1000) == Words{"LogWrite from 0, Done to 0", "LogRead from 0, Data to 0"});
  CHECK(run.messages(0x1080) == Words{"LogWrite from 1, Done to 1", "LogRead from 1, Data to 1"});
  CHECK(run.rows(0, 0x1000).empty());
  CHECK(run.entry(0x1000) == "I");

  // The line that has left goes back to its bank without being fetched.
  CHECK(run.messages(0x100) == Words{"GetX from 0, GrantM to 0", "PutSticky from 0, Done to 0",
                                     "PutSticky from 0, Done to 0"});
}

}  // namespace
}  // namespace atomesh::test
