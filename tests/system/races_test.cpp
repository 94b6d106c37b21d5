// Messages that cross, and invalidations that arrive at the worst moment.
#include <algorithm>
#include <set>

#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

using Rows = std::set<std::string>;

struct Invalidation {
  tb::Cycle cycle = tb::kNever;
  std::string row = "none";
};

/// How cache 0 dealt with the first full invalidation that it got.
Invalidation first_invalidation(const Trace& trace) {
  Invalidation first;
  trace.each<sim::CacheDecision>([&](tb::Cycle cycle, const sim::CacheDecision& decision) {
    if (decision.unit == 0 && decision.event == "Inval" && cycle < first.cycle) {
      first = {cycle, std::string(decision.row)};
    }
  });
  return first;
}

/// Core 0 does something in cycle 200, and core 1 adds 1 to word 0x100 in each cycle around it.
/// Returns the rows that core 0's cache fired for the invalidation.
Rows slide_invalidation(std::string_view core_0, tb::Word sum) {
  Rows rows;
  std::set<tb::Cycle> arrivals;
  for (unsigned start = 175; start <= 215; ++start) {
    CAPTURE(start);
    const Record run = run_stream(kPair, fmt::format(R"(
      core 0:
        {}
      core 1:
        at {}; fetchadd [0x100], 1, %r1
      final [0x100] == {})",
                                                     core_0, start, sum));
    const auto [cycle, row] = first_invalidation(run);
    CHECK(run.outcome.aborts_by_cause[Status::AbortConflict] == (row == "yield_clean" ? 1 : 0));
    rows.insert(row);
    arrivals.insert(cycle);
  }
  CHECK(*arrivals.begin() <= 192);
  CHECK(arrivals.contains(201));  // The cycle in which core 0's request would complete.
  CHECK(*arrivals.rbegin() >= 209);
  return rows;
}

TEST_CASE("an invalidation comes before a load, or else finds its R") {
  CHECK(slide_invalidation("ld [0x100], %r1;"
                           "begin; at 200; ld [0x100], %r1;"
                           "at 300; ld [0x100], %r2; expect %r1 == %r2; end",
                           1) == Rows{"drop_clean", "yield_clean"});
}

TEST_CASE("an invalidation dooms a transaction before its store, or else finds its W") {
  CHECK(slide_invalidation("begin; ld [0x100], %r1; add %r1, 10, %r1;"
                           "at 200; st %r1, [0x100]; at 230; end",
                           11) == Rows{"refuse_written", "yield_clean"});
}

TEST_CASE("an invalidation dooms a reader before its commit, or else finds it committed") {
  CHECK(slide_invalidation("begin; ld [0x100], %r1; fetchadd [0x120], 1, %r2; at 200; end;"
                           "ld [0x120], %r2; expect %r2 == 1",
                           1) == Rows{"drop_clean", "yield_clean"});
}

TEST_CASE("an invalidation is refused before a writer's commit, or else gets its data") {
  CHECK(slide_invalidation("begin; st 10, [0x100]; at 200; end", 11) ==
        Rows{"drop_dirty", "refuse_written"});
}

TEST_CASE("an invalidation is refused during an abort, or else gets the restored line") {
  CHECK(slide_invalidation("st 20, [0x100]; begin; st 10, [0x100]; at 200; cancel; end", 21) ==
        Rows{"drop_dirty", "refuse_written"});
}

TEST_CASE("a dirty line that a transaction has only read is handed over with its data") {
  const auto against = [](std::string_view rival) {
    return run_stream(kTiny, fmt::format(R"(
      core 0:
        st 5, [0x100]
        begin; ld [0x100], %r1; signal read; await done; end
      core 1:
        await read; {}; expect %r1 == 5; signal done)",
                                         rival));
  };
  SUBCASE("to a reader, and R stays") {
    const Record run = against("ld [0x100], %r1");
    CHECK(run.until(run.when("ask_owner_to_share", 0x100)).state(0, 0x100) == "M R");
    CHECK(run.state(0, 0x100) == "S R");
    CHECK(run.outcome.aborts == 0);
  }
  SUBCASE("to a writer, and the transaction aborts") {
    const Record run = against("swap [0x100], %r1");
    CHECK(run.messages(0x100).at(1) == "GetX from 1, Full to 0, Ack+data from 0, GrantM to 1");
    CHECK(run.fired("yield_dirty") == 1);
    CHECK(run.outcome.cores[0].aborts == 1);
  }
}

TEST_CASE("a stale owner acknowledges without data, and keeps the line that took the slot") {
  const Record run = run_stream(kTiny, R"(
    init [0x100] = 7
    core 0:
      ld [0x100], %r1
      begin; st 8, [0x180]; signal replaced; await done; end
    core 1:
      await replaced; swap [0x100], %r1; expect %r1 == 7; signal done)");
  CHECK(run.messages(0x100).back() == "GetX from 1, Full to 0, Ack from 0, GrantM to 1");
  CHECK(run.rows(0, 0x100).back() == "ack_stale");
  CHECK(run.state(0, 0x180) == "M W");
  CHECK(run.outcome.aborts == 0);
}

TEST_CASE("a sharer whose copy is invalidated while it asks to write gets the new data") {
  const Record run = run_stream(kTiny, R"(
    core 0:
      ld [0x100], %r1; at 200; st 1, [0x100]
    core 1:
      at 50; ld [0x100], %r1; at 200; fetchadd [0x100], 10, %r1
    final [0x100] == 11)",
                                {.hold = hold_requests(1, {200, 300})});
  CHECK(run.rows(1, 0x100) == Words{"load_miss", "fill_shared", "load_hit", "store_miss",
                                    "drop_clean", "fill_modified", "store_hit"});
}

TEST_CASE("an invalidation stays behind the grant, and behind the access that the grant is for") {
  const Record run = run_stream(kTiny, R"(
    core 0:
      fetchadd [0x100], 1, %r1; expect %r1 == 0
    core 1:
      at 20; fetchadd [0x100], 1, %r1; expect %r1 == 1)",
                                {.hold = hold_arrivals(0, {0, 200})});
  CHECK(run.when("ask_owner_to_drop", 0x100) < 200);
  CHECK(run.rows(0, 0x100) == Words{"store_miss", "fill_modified", "store_hit", "drop_dirty"});
}

TEST_CASE("writers that fight over a line use it each time that they get it") {
  for (const std::string access :
       {"fetchadd [0x100], 1, %r1", "st 1, [0x100]; membar", "begin; st 1, [0x100]; end"}) {
    CAPTURE(access);
    const Record run = run_stream(kPair, fmt::format(R"(
      core all:
      again:
        {}; wait 5
        add %r2, 1, %r2; cmp %r2, 150; bne again)",
                                                     access));
    CHECK(run.fired("drop_dirty") >= 10);
    for (const tb::CoreId cache : {0U, 1U}) {
      const Words rows = run.rows(cache, 0x100);
      const auto stolen = [](const std::string& row, const std::string& next) {
        return row == "fill_modified" && next != "store_hit" && next != "log_line";
      };
      CAPTURE(rows);
      CHECK((std::adjacent_find(rows.begin(), rows.end(), stolen) == rows.end()));
    }
  }
}

TEST_CASE("a write-back that crosses an invalidation supplies the data once, and is then dropped") {
  // Core 1 overwrites the word and writes it back too, all before core 0's write-back arrives.
  const Record run =
      run_stream(kTiny, R"(
    core 0:
      st 5, [0x100]; at 100; ld [0x180], %r1
      ld [0x100], %r1; expect %r1 == 6
    core 1:
      at 150; fetchadd [0x100], 1, %r1; ld [0x200], %r1)",
                 {.hold = hold_requests(0, {.from = 100, .until = 400, .spared = 1})});
  CHECK(run.messages(0x100) ==
        Words{"GetX from 0, GrantM to 0", "GetX from 1, Full to 0, Ack+data from 0, GrantM to 1",
              "Put from 1, Done to 1", "Put from 0, Done to 0", "GetS from 0, GrantE to 0"});
  CHECK(run.fired("late_write_back") == 1);
  CHECK(run.when("load_waits_for_put", 0x100) < run.when("ack_from_buffer", 0x100));
  CHECK(run.when("load_miss", 0x100) > run.when("late_write_back", 0x100));
}

/// Core 0 evicts line 0x100 in cycle 200, and core 1 stores to it in each cycle around that, with
/// the write-back on time and delayed. Returns the rows that core 0's cache fired for the store.
Rows slide_store_over_eviction(std::string_view core_0) {
  Rows rows;
  std::size_t late = 0;
  for (const tb::Cycle delay : {0U, 100U}) {
    for (unsigned start = 180; start <= 250; ++start) {
      CAPTURE(delay);
      CAPTURE(start);
      const Record run = run_stream(kTiny,
                                    fmt::format(R"(
        core 0:
          {}; at 500
        core 1:
          at {}; st 6, [0x100]; membar; ld [0x200], %r1
        final [0x100] == 6
        final [0x104] == 5)",
                                                core_0, start),
                                    {.hold = hold_requests(0, {200, 200 + delay, 1})});
      rows.insert(first_invalidation(run).row);
      late += run.fired("late_write_back");
    }
  }
  CHECK(late > 0);
  return rows;
}

TEST_CASE("a dirty line's write-back undoes no store of another core, at any skew") {
  CHECK(slide_store_over_eviction("st 5, [0x104]; at 200; ld [0x180], %r1") ==
        Rows{"ack_from_buffer", "drop_dirty", "none"});
}

TEST_CASE("an overflowed line's write-back undoes no store of another core, at any skew") {
  CHECK(slide_store_over_eviction("begin; st 5, [0x104]; at 200; ld [0x180], %r1; end") ==
        Rows{"ack_from_buffer", "ack_stale", "refuse_overflowed", "refuse_written"});
}

}  // namespace
}  // namespace atomesh::test
