// Runs through the library, on the ideal design: names, settings, results and files.
#include "sim/run/run.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <stdexcept>

#include <doctest/doctest.h>
#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

#include "sim/scenarios/scenarios.hpp"
#include "tests/support/ideal_design.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {
namespace {

namespace fs = std::filesystem;

sim::Result run_ideal(const sim::RunOptions& options) {
  IdealDesign design(sim::platform_of(options.system));
  return sim::run(options, design);
}

/// A stream in a folder of its own, with results that an earlier run has left.
struct StreamRun {
  /// Also checks that the folder is left as it was.
  void check_refused(const char* phrase) const {
    const auto before = folder.files();
    CHECK_THROWS_WITH_AS(run_ideal(options), doctest::Contains(phrase), std::invalid_argument);
    CHECK(folder.files() == before);
  }

  [[nodiscard]] nlohmann::json result() const {
    return nlohmann::json::parse(folder.read("result.json"));
  }

  TempFolder folder;
  sim::RunOptions options{
      .workload = folder.write("a.stream", "core 0:\n begin\n st 5, [8]\n end\nfinal [8] == 5"),
      .json = folder.write("result.json", "old"),
      .history = folder.write("history.csv", "old")};
};

TEST_CASE_FIXTURE(StreamRun, "the result has the documented keys and values") {
  options.seed = 7;
  options.set = {{"stalls", "20"}};
  run_ideal(options);
  nlohmann::json json = result();
  CHECK(json["system"]["cores"] == 4);
  CHECK(json["workload"] == options.workload);
  CHECK(json["host"]["build_seconds"].is_number_float());
  CHECK(json["host"]["sim_seconds"].is_number_float());
  CHECK(json["cores"].size() == 4);
  CHECK(json["cores"][3]["cycles"]["idle"] == 3);
  CHECK(json["cores"][3]["worst_wait"].is_null());
  json["cores"] = json["cores"][0];
  CHECK(json["cores"]["worst_wait"] == json["worst_wait"]);
  json["cores"].erase("worst_wait");
  for (const char* key : {"system", "workload", "host"}) json.erase(key);
  CHECK(json == nlohmann::json::parse(R"({
      "format": 1, "status": "pass", "message": "", "seed": 7, "set": {"stalls": "20"},
      "cycles": 3, "requests": 3, "commits": 1, "serial_commits": 0, "aborts": 0, "releases": 0,
      "aborts_by_cause": {"conflict": 0, "overflow": 0, "cycle": 0, "capacity": 0, "explicit": 0,
                          "serial": 0, "io": 0},
      "worst_wait": {"core": 0, "began": 0, "cycles": 3, "aborts": 0, "ended": true},
      "cores": {"commits": 1, "aborts": 0,
                "cycles": {"plain": 0, "useful": 2, "log": 0, "log_miss": 0, "commit": 1,
                           "stall": 0, "backoff": 0, "wasted": 0, "rollback": 0, "idle": 0}}})"));
  CHECK(
      folder.read("history.csv").ends_with("\n0,1,2,st,0x8,4,,0x5,1,ok,2\n0,2,3,end,,,,,0,ok,3\n"));
  CHECK(folder.files().size() == 3);
}

TEST_CASE_FIXTURE(StreamRun, "the result of litmus counts each outcome") {
  options.workload = "litmus";
  options.set = {{"test", "SB"}, {"ops", "20"}};
  run_ideal(options);
  const nlohmann::json tests = result().at("litmus");
  REQUIRE(tests.size() == 1);
  CHECK(tests[0].at("test") == "SB");
  CHECK(tests[0].at("telltale").at("outcome") == "r0=0 r1=0");
  unsigned rounds = 0;
  for (const auto& seen : tests[0].at("outcomes")) rounds += seen.at("count").get<unsigned>();
  CHECK(rounds == 20);
}

TEST_CASE_FIXTURE(StreamRun, "the files are written however a run ends") {
  const std::atomic<bool> interrupt = true;
  std::string status;
  SUBCASE("wrong") {
    folder.write("a.stream", "core 0:\n expect 1 == 2");
    status = "wrong";
  }
  SUBCASE("deadlock, in a file whose name is not UTF-8") {
    options.workload = folder.write("\xff.stream", "core 0:\n await never");
    status = "deadlock";
  }
  SUBCASE("livelock") {
    folder.write("a.stream", "core 0:\nself:\n ba self");
    status = "livelock";
  }
  SUBCASE("timeout") {
    options.max_cycles = 2;
    status = "timeout";
  }
  SUBCASE("interrupted") {
    options.interrupt = &interrupt;
    status = "interrupted";
  }
  run_ideal(options);
  CHECK(result()["status"] == status);
  CHECK(result()["message"] != "");
  CHECK(folder.read("history.csv").starts_with("core,issued,"));
}

TEST_CASE_FIXTURE(StreamRun, "the seed and the settings alone decide a built-in workload's run") {
  options.workload = "bank";
  options.set = {{"ops", "20"}};
  const sim::Result first = run_ideal(options);
  const std::string history = folder.read("history.csv");
  CHECK(first.outcome.verdict == tb::Verdict::Pass);
  CHECK(first.outcome.commits >= 80);
  CHECK(run_ideal(options).outcome == first.outcome);
  CHECK(folder.read("history.csv") == history);
  options.seed = 2;
  run_ideal(options);
  CHECK(folder.read("history.csv") != history);
}

TEST_CASE("a scenario brings its system, and flags override it") {
  const std::string name(sim::scenarios().front().name);
  const gen::Toml base = sim::workload_system(name);
  CHECK(gen::resolve({.base = base}).cores == 2);
  const gen::System system = gen::resolve({.base = base, .flags = {{"cores", "3"}}});
  CHECK(run_ideal({.workload = name, .system = system}).outcome.cores.size() == 3);
  CHECK(sim::workload_system("counter").text.empty());
}

TEST_CASE_FIXTURE(StreamRun, "a workload that does not exist is refused") {
  options.workload = "countre";
  check_refused("hash-table");
  check_refused("writer-aborts-reader");
  options.workload = folder / "missing.stream";
  check_refused("missing.stream");
  options.workload = folder.write("a.out", "\177ELF\1\2");
  check_refused("a.out: a damaged ELF file");
}

TEST_CASE("no two kinds of workload have the same name") {
  const std::vector<std::string> names = sim::workload_names();
  CHECK(std::set(names.begin(), names.end()).size() == names.size());
}

TEST_CASE_FIXTURE(StreamRun, "a built-in program comes from the caller's compiler") {
  options.workload = "btree";
  options.set = {{"sync", "stm"}};
  check_refused("set RunOptions::compile");
  options.compile = [&](const sim::RunOptions& asked, std::string_view cpu, std::string_view sync) {
    return folder / fmt::format("{}-{}-{}", asked.workload, cpu, sync);
  };
  check_refused("btree-sparc-stm");
  options.set["cpu"] = "vexriscv";
  check_refused("btree-vexriscv-stm");
}

TEST_CASE_FIXTURE(StreamRun, "traffic is refused on a caller's own design") {
  options.workload = "traffic";
  check_refused("not through core ports");
}

TEST_CASE_FIXTURE(StreamRun, "bad settings are refused") {
  for (const char* stalls : {"100", "-1", "", "5%", "0.5", "4294967296"}) {
    options.set = {{"stalls", stalls}};
    check_refused("from 0 to 99");
  }
  options.set = {{"stalls", "99"}, {"colour", "red"}};
  check_refused("--set colour");
  options.workload = "counter";
  check_refused("colour");
}

TEST_CASE_FIXTURE(StreamRun, "bad input that shows only in mid-run leaves no trace") {
  folder.write("a.stream", "core 0:\n st 3, [0]\n ld [0], %r1\n ld [%r1], %r1");
  options.json = folder / "new.json";
  check_refused("a.stream:4");
}

TEST_CASE_FIXTURE(StreamRun, "an output that cannot be written is refused") {
  options.json = folder.path();
  check_refused("it is a folder");
  options.json = folder / "missing/result.json";
  check_refused("its folder does not exist");
  options.json = folder / "a.stream/result.json";
  check_refused("--json: cannot write");
  options.json = "";
  check_refused("is empty");
  options.json = "/dev/full";
  check_refused("is the disk full?");
}

TEST_CASE_FIXTURE(StreamRun, "an output may not replace an input or another output") {
  fs::create_symlink("a.stream", folder / "link");
  fs::create_hard_link(folder / "a.stream", folder / "twin");
  for (const char* name : {"a.stream", "./a.stream", "link", "twin"}) {
    options.json = folder / name;
    check_refused("it is also the stream");
  }
  options.json = folder / "new";
  options.history = folder / "./new";
  check_refused("it is also the file of --json");
  options.config = options.json = folder.write("system.toml", "");
  check_refused("it is also the file of --config");
}

TEST_CASE_FIXTURE(StreamRun, "an output keeps its link and its permissions") {
  const fs::perms private_file = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(*options.json, private_file);
  options.history = folder / "link";
  fs::create_symlink("new.csv", *options.history);
  run_ideal(options);
  CHECK(fs::status(*options.json).permissions() == private_file);
  CHECK(fs::is_symlink(*options.history));
  CHECK(folder.read("new.csv").starts_with("core,"));
}

TEST_CASE_FIXTURE(StreamRun, "devices and pipes are written as they are") {
  options.json = options.history = "/dev/null";
  run_ideal(options);
  CHECK(fs::is_character_file("/dev/null"));

  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  options.history = "/dev/fd/" + std::to_string(ends[1]);
  run_ideal(options);
  close(ends[1]);
  std::string text(5, ' ');
  CHECK(read(ends[0], text.data(), text.size()) == 5);
  CHECK(text == "core,");
  close(ends[0]);
}

TEST_CASE("the summary lists a few cores, and gives the spread of many") {
  sim::Result result{.workload = "counter", .outcome = {.cycles = 100, .aborts = 3}};
  result.outcome.aborts_by_cause[tb::Status::AbortOverflow] = 3;
  result.outcome.cores.assign(2, {.commits = 4, .cycles = {.useful = 100}});
  result.outcome.cores[1] = {.aborts = 3, .cycles = {.wasted = 50, .idle = 50}};
  CHECK(sim::summary(result).ends_with(R"(aborts    3 (overflow 3)

core   commits  aborts  plain  useful   log  log_miss  commit  stall  backoff  wasted  rollback   idle
0            4       0      0     100     0         0       0      0        0       0         0      0
1            0       3      0       0     0         0       0      0        0      50         0     50
share                    0.0%   50.0%  0.0%      0.0%    0.0%   0.0%     0.0%   25.0%      0.0%  25.0%
)"));

  result.outcome.cores.resize(1024, result.outcome.cores[1]);
  const std::string summary = sim::summary(result);
  CHECK(std::count(summary.begin(), summary.end(), '\n') < 15);
  CHECK(summary.find("\nmean         0       3 ") != std::string::npos);
  CHECK(summary.find("\nmost         4       3 ") != std::string::npos);
}

}  // namespace
}  // namespace atomesh::test
