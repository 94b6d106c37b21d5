// Closed and open nesting: what a child's abort undoes, and what an open commit publishes.
#include <algorithm>
#include <set>

#include "gen/config/settings.hpp"
#include "sim/scenarios/scenarios.hpp"
#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

using Depths = std::vector<unsigned>;

/// The depth at which each of a core's aborts resumes.
Depths resumptions(const Record& run, tb::CoreId core = 0) {
  Depths depths;
  for (const tb::Row& row : run.history) {
    if (row.core == core && is_abort(row.status)) depths.push_back(row.depth);
  }
  return depths;
}

/// A block for core 1, which takes a line from its readers once `ready` is set, and sets `taken`.
std::string taker(tb::Address line) {
  return fmt::format("; core 1:; await ready; swap [{:#x}], %r1; signal taken;", line);
}

TEST_CASE("closed-nesting: the parent's work survives a child's conflict") {
  REQUIRE(gen::system_from_toml(sim::find_scenario("closed-nesting")->system) == kClosed.system());
  const Record run = run_workload(kClosed, "closed-nesting");
  CHECK(resumptions(run) == Depths{1});
  CHECK(run.messages(0x120) == Words{"GetX from 0, GrantM to 0"});
  CHECK(run.fired("undo_in_cache") == 1);
  CHECK(run.outcome.commits == 1);

  // Only the time from the child's first `begin` to its abort is lost.
  const tb::CycleParts& cycles = run.outcome.cores[0].cycles;
  CHECK(cycles.wasted + cycles.rollback ==
        run.requests(0, Op::Validate).at(0).answered - run.requests(0, Op::Begin).at(1).issued);
}

TEST_CASE("open-nesting: the inner commit survives the parent's abort") {
  REQUIRE(gen::system_from_toml(sim::find_scenario("open-nesting")->system) == kOpen.system());
  const Record run = run_workload(kOpen, "open-nesting");
  CHECK(run.requests(0, Op::End).at(0).performed.has_value());
  CHECK(run.aborts(0) == Statuses{Status::AbortExplicit});
  CHECK(run.outcome.commits == 1);
  CHECK(run.outcome.cores[0].cycles.useful > 0);
}

TEST_CASE("the scenarios of nesting fail on a system that nests less") {
  CHECK(Rig(kPair).try_workload("closed-nesting").outcome.verdict == Verdict::Wrong);
  CHECK(Rig(kClosed).try_workload("open-nesting").outcome.verdict == Verdict::Wrong);
}

TEST_CASE("each level's abort restores a line that the outer levels have logged too") {
  for (const char* evict : {"", "ld [0x180], %r9"}) {
    CAPTURE(evict);
    const Record run = run_stream(kOpen, fmt::format(R"(
      init [0x100] = 7
      core 0:
        begin else none; st 1, [0x100]; {0}
          begin else one; st 2, [0x100]; st 2, [0x104]; {0}
            begin else two; st 3, [0x100]; {0}; abort; end
          two: ld [0x100], %r1; expect %r1 == 2; {0}; abort; end
        one: ldd [0x100], %r2; expect %r2 == 1; expect %r3 == 0; {0}; abort; end
      none:
      final [0x100] == 7)",
                                                     evict));
    CHECK(resumptions(run) == Depths{2, 1, 0});
    CHECK(run.fired(*evict == 0 ? "undo_in_cache" : "undo_in_memory") == 3);
  }
}

TEST_CASE("a child's abort frees its own lines, and not its parent's") {
  struct Case {
    std::string parent, child;
    Status refusal;
  };
  // The parent's line is written by the child too, or is evicted by either level.
  for (const Case& each : {Case{"", "st 2, [0x100]", Status::AbortConflict},
                           Case{"ld [0x180], %r1", "st 2, [0x100]", Status::AbortOverflow},
                           Case{"", "ld [0x180], %r1", Status::AbortOverflow},
                           Case{"", "st 2, [0x100]; ld [0x180], %r1", Status::AbortOverflow}}) {
    CAPTURE(each.parent);
    CAPTURE(each.child);
    const Record run = run_stream(kOpen, fmt::format(R"(
      core 0:
        begin; st 1, [0x100]; {}
          begin else out; st 2, [0x120]; ld [0x140], %r1; {}; abort; end
        out: signal free; await refused
        end; signal over
      core 2:
        await free
        begin; ld [0x120], %r1; expect %r1 == 0; st 3, [0x140]; end; signal ready)",
                                                     each.parent, each.child) +
                                             refused_rival("ld [0x100], %r1; expect %r1 == 1"));
    CHECK(resumptions(run) == Depths{1});
    CHECK(run.aborts(1) == Statuses{each.refusal});
    CHECK(run.aborts(2).empty());
  }
}

TEST_CASE("a set that only a child has overflowed is free once that has aborted or published") {
  for (const char* child : {"begin else out; {}; abort; end", "begin open; {}; end"}) {
    CAPTURE(child);
    const Record run = run_stream(
        kOpen, fmt::format(R"(
      core 0:
        begin; st 1, [0x120]
          {}
        out: signal ready; await taken
        end)",
                           fmt::format(fmt::runtime(child), "st 2, [0x100]; st 3, [0x180]")) +
                   taker(0x100));
    CHECK(run.fired("overflow_written") == 1);
    CHECK(run.fired("refuse_overflowed") == 0);
  }
}

TEST_CASE("a closed commit hands its reads, its writes and its overflow to the parent") {
  constexpr std::string_view kMerged = R"(
    core 0:
      begin; begin; begin; {}; end; end
      begin; signal ready; await {}; validate %r1; end
      end; signal over
  )";
  CHECK(resumptions(run_stream(
            kOpen, fmt::format(kMerged, "ld [0x100], %r1", "taken") + taker(0x100))) == Depths{0});
  const std::string rival = refused_rival("ld [0x100], %r1; expect %r1 == 1");
  CHECK(run_stream(kOpen, fmt::format(kMerged, "st 1, [0x100]", "refused") + rival).aborts(1) ==
        Statuses{Status::AbortConflict});
  CHECK(run_stream(kOpen, fmt::format(kMerged, "st 1, [0x100]; ld [0x180], %r1", "refused") + rival)
            .aborts(1) == Statuses{Status::AbortOverflow});
}

TEST_CASE("a conflict rolls back to the outermost hardware level that has the line") {
  // Each level reads a line of its own, and the innermost reads them all.
  for (unsigned level = 0; level < 4; ++level) {
    CAPTURE(level);
    const Record run = run_stream(kOpen, R"(
      core 0:
        begin; ld [0x100], %r1; begin; ld [0x120], %r1; begin; ld [0x140], %r1; begin
        ld [0x100], %r1; ld [0x120], %r1; ld [0x140], %r1; ld [0x160], %r1
        signal ready; await taken
        end; end; end; end)" + taker(0x100 + 0x20 * level));
    CHECK(resumptions(run) == Depths{std::min(level, 2U)});
  }
}

TEST_CASE("past the hardware's depth, an abort takes the last level, and nothing publishes") {
  const Record run = run_stream(kOpen, R"(
    core 0:
      begin; begin; st 2, [0x120]
        begin else out; st 3, [0x140]
          begin open; st 4, [0x160]; st 4, [0x120]; end
          begin; begin; abort; end; end
        end
      out: end; end
    final [0x120] == 2
    final [0x140] == 0
    final [0x160] == 0)");
  CHECK(resumptions(run) == Depths{2});
  CHECK_FALSE(run.requests(0, Op::End).at(0).performed.has_value());
}

TEST_CASE("cancel, and a full log, roll back every level") {
  const Record run = run_stream(kOpen, R"(
    core 0:
      begin; st 1, [0x100]; begin; st 2, [0x120]; cancel; end; end
      logsize 72
      begin; st 1, [0x140]; begin open; st 2, [0x160]; st 3, [0x180]; end; end
    final [0x100] == 0
    final [0x180] == 3)");
  CHECK(run.aborts(0) == Statuses{Status::AbortExplicit, Status::AbortCapacity});
  CHECK(resumptions(run) == Depths{0, 0});
  CHECK(run.outcome.serial_commits == 1);
}

TEST_CASE("a log that has spilled is cut back by a child's abort and by an open commit") {
  // Entries and lines differ in length, so each pair of counts puts the cut at another word.
  for (const Machine* machine : {&kOpen, &kClosed}) {
    for (unsigned parent = 0; parent < 20; ++parent) {
      for (const unsigned child : {1U, 2U, 9U, 40U}) {
        CAPTURE(parent);
        CAPTURE(child);
        // Writes so many lines, in the sets of one parity.
        unsigned loops = 0;
        const auto write = [&](unsigned lines, tb::Address from) {
          if (lines == 0) return std::string();
          return fmt::format(
              "mov {1}, %r1; l{0}: st %r1, [%r1]; add %r1, 64, %r1; cmp %r1, {2}; "
              "bl l{0}",
              ++loops, from, from + 64 * lines);
        };
        const Record run = run_stream(
            *machine,
            fmt::format(R"(
          core 0:
            begin else over; {}
              begin else next; {}; abort; end
            next:
              begin open; {}; end
              {}; abort
            end
          over:
          final [0x1000] == 0
          final [0x2020] == 0
          final [0x3020] == {}
          final [0x4020] == 0)",
                        write(parent, 0x1000), write(child, 0x2020), write(child, 0x3020),
                        write(child, 0x4020), machine == &kOpen ? 0x3020 : 0),
            {.traced = false});
        CHECK(resumptions(run) == Depths{1, 0});
      }
    }
  }
}

TEST_CASE("children that abort or publish give their room in the log back") {
  const Record run = run_stream(kOpen, R"(
    core 0:
      logsize 72
      begin; st 1, [0x100]
    again:
      begin else next; st 2, [0x120]; abort; end
    next:
      begin open; fetchadd [0x140], 1, %r1; end
      cmp %r1, 9; bne again
      end)");
  CHECK(resumptions(run) == Depths(10, 1));
  CHECK(run.outcome.serial_commits == 0);
}

TEST_CASE("two parents whose children refuse each other both finish") {
  const Record run = run_stream(kOpen, R"(
    core 0:
      begin; fetchadd [0x100], 1, %r1; signal a; await b
      begin; fetchadd [0x120], 1, %r1; end; end
    core 1:
      begin; fetchadd [0x120], 1, %r1; signal b; await a
      begin; fetchadd [0x100], 1, %r1; end; end
    final [0x100] == 2
    final [0x120] == 2)");
  Depths gives_way(kOpen.system().nesting_retries, 1);
  gives_way.push_back(0);
  const auto starts_so = [&](Depths depths) {
    depths.resize(gives_way.size(), 1);
    return depths == gives_way;
  };
  CHECK((starts_so(resumptions(run, 0)) || starts_so(resumptions(run, 1))));
}

TEST_CASE("a parent that was aborted for its children's retries is flat until it commits") {
  const Record run = run_stream(kOpen, R"(
    core 1:
      begin; st 1, [0x100]; signal held; await over; end
    core 0:
      await held
      begin; begin; cmp %tries, 9; be first; ld [0x100], %r1; first: end; end
      begin; begin; cmp %tries, 1; be second; ld [0x100], %r1; second: end; end
      signal over)");
  CHECK(resumptions(run) == Depths{1, 1, 1, 1, 1, 1, 0, 0, 0, 1});
}

TEST_CASE("a parent is doomed in each cycle around its child's abort or open commit") {
  std::set<Depths> seen;
  for (const char* child :
       {"begin; st 2, [0x120]; at 300; cmp %tries, 0; bne on; abort; on: end",
        "begin else on; st 2, [0x120]; at 300; abort; end; on: st 2, [0x120]",
        "begin else on; st 2, [0x120]; at 300; abort; end; on: wait 9; st 2, [0x120]",
        "begin open; st 2, [0x120]; st 2, [0x1a0]; at 300; end"}) {
    for (unsigned cycle = 270; cycle < 370; ++cycle) {
      CAPTURE(child);
      CAPTURE(cycle);
      const Record run = run_stream(kOpen, fmt::format(R"(
        core 0:
          begin; ld [0x100], %r1; st %r1, [0x140]; {}; at 600; end
        core 1:
          at {}; mov 5, %r1; swap [0x100], %r1
        final [0x120] == 2
        final [0x140] == 5)",
                                                       child, cycle));
      seen.insert(resumptions(run));
    }
  }
  CHECK(std::ranges::includes(seen, std::set<Depths>{{0}, {1, 0}}));
}

TEST_CASE("an abort of a child cannot be acknowledged before it has been reported") {
  Rig rig(kOpen);
  rig.ask(0, {.op = Op::Begin});
  rig.ask(0, {.op = Op::Begin});
  rig.ask(0, {.op = Op::Load, .address = 0x100});
  rig.ask(1, {.op = Op::Swap, .address = 0x100});
  rig.idle(50);
  for (const bool resume : {true, false}) {
    const tb::Response response = rig.ask(0, {.op = Op::Begin, .resume = resume});
    CHECK(response.status == Status::AbortConflict);
    CHECK(response.depth == 1);
  }
  const tb::Response response = rig.ask(0, {.op = Op::Begin, .resume = true});
  CHECK(response.status == Status::Ok);
  CHECK(response.depth == 2);
}

TEST_CASE("an open child reads its parent's writes, and overwrites its parent's reads") {
  const Record run = run_stream(kOpen, R"(
    core 0:
      begin; ld [0x100], %r1; st 4, [0x120]
        begin open; ld [0x120], %r1; st %r1, [0x100]; end
        ld [0x100], %r1; expect %r1 == 4
        signal published; await read
        cmp %tries, 0; bne out
        signal ready; await taken
      out: end
    core 2:
      await published; ld [0x100], %r1; expect %r1 == 4; signal read)" +
                                           taker(0x100));
  // The parent has kept its R.
  CHECK(resumptions(run) == Depths{0});
}

TEST_CASE("a parent's retry runs its open child again") {
  run_stream(kOpen, fmt::format(R"(
    core 0:
      begin; begin open; fetchadd [0x100], 1, %r1; end; st 9, [0x100]; {}; cancel; end
    final [0x100] == 2)",
                                on_try(0, "abort")));
}

TEST_CASE("an open child's store to a line that an ancestor wrote is refused, and does nothing") {
  Rig rig(kOpen);
  rig.ask(0, {.op = Op::Begin});
  rig.ask(0, {.op = Op::Store, .address = 0x100, .value = 1});
  for (const Op begin : {Op::BeginOpen, Op::Begin}) {
    rig.ask(0, {.op = begin});
    for (const Op op : {Op::Store, Op::Swap, Op::FetchAdd}) {
      CHECK(rig.ask(0, {.op = op, .address = 0x104, .value = 2}).status == Status::ErrorOpen);
    }
    CHECK(rig.ask(0, {.op = Op::Store, .address = 0x100, .size = 8}).status == Status::ErrorOpen);
  }
  for (unsigned depth = 3; depth-- > 0;) CHECK(rig.ask(0, {.op = Op::End}).depth == depth);
  CHECK(rig.ask(1, {.op = Op::Load, .address = 0x100, .size = 8}).value == tb::Value{1} << 32);

  const tb::Outcome outcome =
      Rig(kOpen).try_stream("core 0:; begin; st 1, [0]; begin open; st 2, [4]; end; end").outcome;
  CHECK(outcome.verdict == Verdict::Wrong);
  CHECK(outcome.message.find("error:open: an open transaction cannot") != std::string::npos);
}

TEST_CASE("a stream can expect an error, and fails without it") {
  CHECK(run_workload(kOpen, "open-store-refused").requests(0, Op::Store).at(1).status ==
        Status::ErrorOpen);
  const std::string message = Rig(kClosed).try_workload("open-store-refused").outcome.message;
  CHECK(message.find("was answered ok on core 0, and not error:open") != std::string::npos);
  run_stream(
      kOpen,
      "core 0:; logsize 0; begin; st 1, [0]; expect-error serial; abort; end; final [0] == 1");
  CHECK_THROWS_WITH(run_stream(kOpen, "core 0:; expect-error depth"),
                    doctest::Contains("`open` or `serial`"));
}

TEST_CASE("an open child's store in a set that an ancestor overflowed sends all to serial mode") {
  const Record run = run_stream(kOpen, R"(
    core 0:
      begin; st 1, [0x100]; ld [0x180], %r1
        begin open; st 2, [0x104]; end
      end
    final [0x100] == 1
    final [0x104] == 2)");
  CHECK(run.aborts(0) == Statuses{Status::AbortCapacity});
  CHECK(run.outcome.serial_commits == 1);
  CHECK_FALSE(run.requests(0, Op::End).at(0).performed.has_value());
}

TEST_CASE("a child's abort ends a reservation") {
  run_stream(kOpen, R"(
    core 0:
      begin; ll [0x100], %r1; begin else out; abort; end
      out: sc 1, [0x100], %r1; expect %r1 != 0; end)");
}

TEST_CASE("the random tester and hash-move pass with children that abort alone") {
  for (const Machine* machine : {&kClosed, &kOpen}) {
    for (const unsigned stalls : {0U, 30U}) {
      const Staging staging{.seed = 1 + stalls, .stalls = stalls, .traced = false};
      for (const Record& run :
           {run_workload(*machine, "random", {{"ops", "3000"}}, staging),
            run_workload(*machine, "hash-move", {{"ops", "400"}, {"buckets", "2"}}, staging)}) {
        CHECK(std::ranges::count(resumptions(run), 1U) > 0);
      }
    }
  }
}

}  // namespace
}  // namespace atomesh::test
