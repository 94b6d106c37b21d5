// What the random tester sends.
#include <algorithm>
#include <set>
#include <utility>

#include <doctest/doctest.h>

#include "tests/sim/workloads/workload_run.hpp"

namespace atomesh::test {
namespace {

using tb::Op;

struct Traffic : IdealDesign {
  explicit Traffic(const WorkloadRun& workload)
      : IdealDesign(workload.platform, {.jitter = 2}), outcome(workload.run_on(*this)) {}

  void offer(tb::CoreId core, const tb::Request& request) override {
    requests.push_back(request);
    IdealDesign::offer(core, request);
  }

  std::vector<tb::Request> requests;
  tb::Outcome outcome;
};

struct Shapes : tb::HistorySink {
  void initial(tb::Address /*address*/, tb::Word /*value*/) override {}
  void add(const tb::Row& row) override {
    deepest = std::max<unsigned>(deepest, row.depth);
    if (row.status == tb::Status::Ok) seen.insert({row.op, row.depth > 0, row.written.has_value()});
    if (row.written && row.size >= 4 && row.op == Op::Store &&
        !values.insert(*row.written).second) {
      ++repeated_values;
    }
    if (row.depth > 0) {
      stores[row.core] += row.written ? 1U : 0U;
      return;
    }
    if (row.op == Op::End && row.status == tb::Status::Ok)
      committed_stores.insert(stores[row.core]);
    stores[row.core] = 0;
  }

  unsigned deepest = 0;
  unsigned repeated_values = 0;
  std::set<std::tuple<Op, bool, bool>> seen;  ///< In a transaction or not, and wrote or not.
  std::set<tb::Value> values;
  std::map<tb::CoreId, unsigned> stores;
  std::set<unsigned> committed_stores;
};

TEST_CASE("random makes about `ops` requests, of every size at every offset, and sends junk") {
  const WorkloadRun workload{"random", {{"ops", "5000"}, {"stage-every", "0"}}};
  const Traffic traffic(workload);
  REQUIRE(traffic.outcome.message == "");
  CHECK(traffic.outcome.requests >= 20000);
  CHECK(traffic.outcome.requests < 20400);

  std::set<Op> ops;
  std::set<Op> with_junk;
  std::set<std::pair<unsigned, unsigned>> store_shapes;
  std::map<tb::Address, unsigned> accesses_by_line;
  for (const tb::Request& request : traffic.requests) {
    ops.insert(request.op);
    if (request.op == Op::Store) store_shapes.insert({request.size, request.address % 32});
    if (tb::accesses_memory(request.op)) {
      ++accesses_by_line[request.address / 32];
    } else if (request.address != 0 && request.value != 0 && request.size != 4) {
      with_junk.insert(request.op);
    }
  }
  CHECK(ops.size() == tb::kOpCount - 2);  // It leaves the log where it is, and releases nothing.
  CHECK(with_junk.size() == 7);
  CHECK(store_shapes.size() == 32 + 16 + 8 + 4);

  std::map<unsigned, unsigned> hot_lines_by_set;
  for (const auto& [line, count] : accesses_by_line) {
    if (count > 500) ++hot_lines_by_set[line % 512];
  }
  CHECK(std::count_if(hot_lines_by_set.begin(), hot_lines_by_set.end(),
                      [](const auto& set) { return set.second >= 3; }) == 4);
}

/// Counts the writes to a word that a running transaction has read, after its own core wrote it.
struct WritesUnderDirtyReaders : tb::HistorySink {
  void initial(tb::Address /*address*/, tb::Word /*value*/) override {}
  void add(const tb::Row& row) override {
    if (row.written) {
      const auto reader = readers.find(row.address);
      count += reader != readers.end() && reader->second != row.core ? 1U : 0U;
      readers.erase(row.address);
      writers[row.address] = row.core;
    } else if (row.depth == 0) {
      std::erase_if(readers, [&](const auto& read) { return read.second == row.core; });
    } else if (row.read && writers.contains(row.address) && writers[row.address] == row.core) {
      readers[row.address] = row.core;
    }
  }

  std::map<tb::Address, tb::CoreId> writers, readers;
  unsigned count = 0;
};

TEST_CASE("random stages conflicts that chance seldom brings about") {
  const auto count = [](const char* period) {
    WritesUnderDirtyReaders writes;
    REQUIRE(WorkloadRun{"random", {{"stage-every", period}}}.run({.history = &writes}).message ==
            "");
    return writes.count;
  };
  CHECK(count("1000") >= count("0") + 8);
}

TEST_CASE("random releases lines if it is asked to") {
  const tb::Outcome outcome = WorkloadRun{"random", {{"releases", "30"}}}.run({});
  CHECK(outcome.message == "");
  CHECK(outcome.releases > 100);
}

TEST_CASE("random mixes plain and transactional accesses, and stores unique values") {
  Shapes shapes;
  REQUIRE(WorkloadRun{"random", {{"ops", "5000"}}}.run({.history = &shapes}).message == "");
  for (const bool inside : {false, true}) {
    for (const Op op :
         {Op::Store, Op::Swap, Op::Ldstub, Op::Cas, Op::FetchAdd, Op::StoreConditional}) {
      CHECK(shapes.seen.contains({op, inside, true}));
    }
    for (const Op op : {Op::Load, Op::LoadLinked, Op::Cas, Op::StoreConditional, Op::Membar}) {
      CHECK(shapes.seen.contains({op, inside, false}));
    }
  }
  CHECK(shapes.repeated_values == 0);
  CHECK(shapes.deepest >= 3);
  CHECK(shapes.committed_stores.contains(0));
  CHECK(*shapes.committed_stores.rbegin() * 9 > 256);  // More log than stays on chip by default.
}

/// Counts what transactions do after an abort that they did not ask for.
struct ForcedAborts : tb::HistorySink {
  void initial(tb::Address /*address*/, tb::Word /*value*/) override {}
  void add(const tb::Row& row) override {
    if (row.op == Op::Abort || row.op == Op::Cancel) {
      ++(was_aborted.contains(row.core) ? ends_itself_after : ends_itself_before);
    }
    if (tb::is_abort(row.status) && row.status != tb::Status::AbortExplicit) {
      was_aborted.insert(row.core);
    } else if (row.depth == 0) {
      was_aborted.erase(row.core);
    }
  }

  std::set<tb::CoreId> was_aborted;
  unsigned ends_itself_before = 0;
  unsigned ends_itself_after = 0;
};

TEST_CASE("random overruns a few logs, and asks for aborts also where serial mode may be") {
  ForcedAborts forced_aborts;
  const tb::Outcome outcome =
      WorkloadRun{"random", {{"ops", "5000"}, {"aborts", "50"}}}.run({.history = &forced_aborts});
  REQUIRE(outcome.message == "");
  CHECK(outcome.aborts_by_cause[tb::Status::AbortCapacity] > 0);
  CHECK(outcome.aborts_by_cause[tb::Status::AbortCapacity] < outcome.commits / 10);
  CHECK(forced_aborts.ends_itself_before > 100);
  CHECK(forced_aborts.ends_itself_after > 50);

  const WorkloadRun roomy{"random", {{"ops", "5000"}, {"short-logs", "0"}}};
  CHECK(roomy.run().aborts_by_cause[tb::Status::AbortCapacity] == 0);
}

/// The depths before and after each request that ended a level.
struct LevelEnds : tb::HistorySink {
  using Steps = std::set<std::pair<unsigned, unsigned>>;

  void initial(tb::Address /*address*/, tb::Word /*value*/) override {}
  void add(const tb::Row& row) override {
    const unsigned before = std::exchange(depths[row.core], row.depth);
    if (row.status == tb::Status::AbortConflict) conflicts.insert({before, row.depth});
    if (row.status == tb::Status::AbortExplicit) asked.insert({before, row.depth});
    if (row.op == Op::End && row.performed) published.insert({before, row.depth});
  }

  std::map<tb::CoreId, unsigned> depths;
  Steps conflicts, asked, published;
};

TEST_CASE("random aborts and publishes at each level, nests deeper, and is never refused a store") {
  WorkloadRun workload{"random", {{"ops", "20000"}}};
  workload.platform.nesting_levels = 3;
  workload.platform.open_nesting = true;
  LevelEnds ends;
  REQUIRE(workload.run({.history = &ends}).message == "");
  CHECK(ends.published == LevelEnds::Steps{{1, 0}, {2, 1}, {3, 2}});
  for (const LevelEnds::Steps* steps : {&ends.conflicts, &ends.asked}) {
    CHECK(std::ranges::includes(*steps, LevelEnds::Steps{{2, 1}, {3, 0}, {3, 2}, {5, 2}}));
  }
}

TEST_CASE("hash-move retries only the table's operation that met a conflict") {
  WorkloadRun workload{"hash-move", {{"ops", "200"}, {"buckets", "2"}}};
  workload.platform.nesting_levels = 2;
  LevelEnds ends;
  REQUIRE(workload.run({.history = &ends}).message == "");
  CHECK(ends.conflicts.contains({2, 1}));
}

}  // namespace
}  // namespace atomesh::test
