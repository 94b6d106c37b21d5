// The rows of the history, their order, and how the checker and the final check use them.
#include <algorithm>
#include <map>

#include <doctest/doctest.h>

#include "tb/driver/history_recorder.hpp"
#include "tests/tb/driver/driver_bench.hpp"

namespace atomesh::test {
namespace {

using tb::Op;
using tb::Verdict;

TEST_CASE("rows say what each kind of access read and wrote") {
  Bench bench;
  check_ending(bench.run(R"(
init [0] = 0xfffffffe
core 0:
    fetchadd [0], 3, %r1
    stb 0x1ff, [2]
    ldsb [2], %r1
    mov 7, %r1
    swap [0], %r1
    ldstub [0], %r1
    mov 9, %r1
    cas [4], 1, %r1
    mov 9, %r1
    cas [4], 0, %r1
    sc 5, [4], %r1
    ll [4], %r1
    sc 5, [4], %r1
)"),
               Verdict::Pass);
  using Values = std::pair<std::optional<tb::Value>, std::optional<tb::Value>>;
  std::vector<Values> values;
  for (const tb::Row& row : bench.history.rows) values.emplace_back(row.read, row.written);
  const auto none = std::nullopt;
  CHECK(values == std::vector<Values>{{0xfffffffe, 1},
                                      {none, 0xff},
                                      {0xff, none},
                                      {0xff01, 7},
                                      {0, 0xff},
                                      {0, none},
                                      {0, 9},
                                      {none, none},
                                      {9, none},
                                      {none, 5}});
  CHECK(bench.history.words.at(0).value == 0xfffffffe);
}

TEST_CASE("eight bytes are recorded whole") {
  Bench bench;
  IdealDesign design(bench.platform);
  const tb::Request store{.op = Op::Store, .address = 8, .size = 8, .value = 0x8877665544332211};
  check_ending(bench.run(fixed_workload({{store, {.address = 12}}}), design), Verdict::Pass);
  CHECK(bench.history.rows.at(0).written == store.value);
  CHECK(bench.history.rows.at(1).read == 0x44332211);
}

TEST_CASE("a request that is answered late holds back what counts as settled") {
  KeptHistory history;
  tb::HistoryRecorder recorder({.cores = 2}, &history, nullptr);
  recorder.request_performed(0, 5);
  recorder.request_performed(1, 8);
  recorder.answered(1, {}, 8);
  recorder.release();
  CHECK(history.last_settled == 5);
  recorder.answered(0, {}, 9);
  recorder.release();
  CHECK(history.rows.at(1).performed == 5);
  CHECK(history.last_settled == 9);
}

constexpr std::string_view kHeldStore = R"(
core 0:
    begin
    st 1, [0]
    signal held
    wait 250000
    end
core 1:
    await held
    st 2, [0]
    st 1, [64]
core 2:
again:
    st %r2, [128]
    add %r2, 1, %r2
    ld [64], %r1
    cmp %r1, 0
    be again
final [0] == 2
)";

TEST_CASE("any number of rows wait in order for a buffered store") {
  Bench bench(3);
  const tb::Outcome outcome = bench.run(kHeldStore);
  check_ending(outcome, Verdict::Pass);
  CHECK(outcome.requests > 90000);
  const auto& rows = bench.history.rows;
  const auto store =
      std::find_if(rows.begin(), rows.end(), [](auto& row) { return row.core == 1; });
  CHECK(store->answered < 10);
  CHECK(store->performed > 250000);
  CHECK(std::none_of(rows.begin(), rows.end(), tb::is_buffered));
}

TEST_CASE("a run that is cut short still gives the rows that were waiting") {
  Bench bench(3);
  bench.options.max_cycles = 200000;
  check_ending(bench.run(kHeldStore), Verdict::Timeout,
               {"core 1 has ended, with 2 stores in its write buffer"});
  const auto& rows = bench.history.rows;
  CHECK(std::count_if(rows.begin(), rows.end(),
                      [](auto& row) { return row.core == 1 && !row.performed; }) == 2);
}

TEST_CASE("the checker sees a wrong value, and the history is still complete") {
  Bench bench;
  FaultyDesign design(bench.platform, [](tb::CoreId core, auto&, tb::Response& response) {
    response.value += core;
    return true;
  });
  const std::string stream = "core all:\n ld [0], %r1\n";
  SUBCASE("in a run that ends") { check_ending(bench.run(stream, design), Verdict::Wrong); }
  SUBCASE("before a hang") {
    check_ending(bench.run(stream + "await never", design), Verdict::Wrong, {"and then: "});
  }
  SUBCASE("unless it is left out") {
    bench.options.check = false;
    check_ending(bench.run(stream, design), Verdict::Pass);
  }
  CHECK(bench.history.rows.size() == 2);
}

TEST_CASE("the final check reads each touched word, and writes each line from another core") {
  Bench bench(3);
  std::map<tb::Address, tb::CoreId> readers;
  std::map<tb::Address, tb::CoreId> writers;
  FaultyDesign design(bench.platform, [&](tb::CoreId core, const tb::Request& request, auto&) {
    if (request.op == Op::Load) readers[request.address] = core;
    if (request.op == Op::FetchAdd) writers[request.address] = core;
    return true;
  });
  const tb::Outcome outcome = bench.run(
      "init [512] = 3\ncore 0:\n stb 1, [1]\n st 2, [8]\n begin\n st 1, [64]\n cancel\n end",
      design);
  check_ending(outcome, Verdict::Pass);
  CHECK(outcome.requests == 5);
  CHECK(readers == decltype(readers){{0, 0}, {8, 0}, {64, 1}, {512, 2}});
  CHECK(writers == decltype(writers){{0, 1}, {64, 2}, {512, 0}});
}

TEST_CASE("what goes wrong after the cores have ended is reported, and not counted") {
  Bench bench;
  std::string stream = "core 0:\n st 5, [0]\n";
  FaultyDesign::Tamper tamper = [](auto, const tb::Request& request, tb::Response& response) {
    if (request.op == Op::Load) response.value = 0;
    return true;
  };
  Verdict verdict = Verdict::Wrong;
  std::vector<std::string> phrases;
  SUBCASE("a lost line") { phrases = {"in the final check", "read 0x0 at 0x0", "must hold 0x5"}; }
  SUBCASE("a wrong value that the epilogue accepts") { stream += "final [0] == 0"; }
  SUBCASE("a line that cannot be written") {
    tamper = [](auto, const tb::Request& request, auto&) { return request.op != Op::FetchAdd; };
    verdict = Verdict::Deadlock;
    phrases = {"in the final check", "core 1 has waited for fetchadd [0x0]"};
  }
  SUBCASE("a hang in the epilogue") {
    stream += "final [0] == 5";
    tamper = [](auto, const tb::Request& request, auto&) { return request.op != Op::Load; };
    verdict = Verdict::Deadlock;
    phrases = {"after the cores ended", "test.stream:3"};
  }
  FaultyDesign design(bench.platform, tamper);
  const tb::Outcome outcome = bench.run(stream, design);
  check_ending(outcome, verdict, phrases);
  CHECK(outcome.cycles == 1);
  CHECK(outcome.requests == 1);
}

}  // namespace
}  // namespace atomesh::test
