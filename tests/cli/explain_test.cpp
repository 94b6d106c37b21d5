// atomesh explain, as a user calls it. tests/system checks what it finds.
#include <fstream>
#include <optional>
#include <sstream>

#include "tests/cli/run_folder.hpp"

namespace atomesh::test {
namespace {

TEST_CASE_FIXTURE(RunFolder, "explain: the ranking has each abort once, the costliest first") {
  run(0, {"counter", "--cores", "2", "--seed", "3"});
  const Finished finished = shell("\"$0\" explain counter --cores 2 --seed 3 --top 100000");
  REQUIRE(finished.status == 0);

  CHECK(finished.out.find("aborted by\n  sim/workloads/counter.cpp:") != std::string::npos);

  std::istringstream lines(finished.out.substr(finished.out.find("\n  abort ") + 1));
  std::map<unsigned, std::uint64_t> costs;
  std::uint64_t previous = UINT64_MAX;
  std::uint64_t total = 0;
  std::string line;
  for (std::getline(lines, line); std::getline(lines, line) && !line.empty();) {
    unsigned number = 0;
    std::istringstream cells(line);
    cells >> number;
    cells >> costs[number];
    CHECK(costs[number] <= previous);
    CHECK(line.find("true sharing  sim/workloads/runtime/guard.cpp:") != std::string::npos);
    total += previous = costs[number];
  }
  const nlohmann::json json = result();
  REQUIRE(costs.size() == json["aborts"]);
  CHECK(costs.rbegin()->first == json["aborts"]);
  for (const nlohmann::json& core : json["cores"]) {
    for (const char* part : {"wasted", "rollback", "backoff"}) {
      total -= core["cycles"][part].get<std::uint64_t>();
    }
  }
  CHECK(total == 0);
}

TEST_CASE_FIXTURE(RunFolder, "explain: its exit codes are those of run") {
  write("stuck.stream", "core 0:\n await never\ncore 1:\n await never\n signal never");
  for (const auto& [arguments, status, text] :
       std::vector<std::tuple<std::string, int, std::string>>{
           {"readers-share", 0, "2 commits and 0 aborts"},
           {"readers-share --abort 1", 2, "--abort 1: this run has no aborts"},
           {"reader-refused --abort 0", 2, "--abort"},
           {"reader-refused --abort 1 --max-cycles 20", 2, "ends with `timeout` in cycle 20"},
           {"stuck.stream --json stuck.stream", 2, "the stream"},
           {"traffic", 2, "no cores or transactions"},
           {"stuck.stream --cores 2", 3, "awaits a flag\n            at stuck.stream:2"}}) {
    const Finished finished = shell("\"$0\" explain " + arguments);
    const std::string report = arguments + ": " + finished.out + finished.err;
    INFO(report);
    CHECK(finished.status == status);
    CHECK((status == 2 ? finished.err : finished.out).find(text) != std::string::npos);
  }
}

TEST_CASE_FIXTURE(RunFolder, "explain: the guide shows what the program prints") {
  std::ifstream guide(ATOMESH_SOURCE_DIR "/docs/how-to/debug-a-run.md");
  const std::string prompt = "$ atomesh ";
  std::optional<std::string> output;
  unsigned commands = 0;
  for (std::string line; std::getline(guide, line);) {
    if (line.starts_with(prompt)) {
      output = '\n' + shell("\"$0\" " + line.substr(prompt.size())).out;
      ++commands;
    } else if (line == "```") {
      output.reset();
    } else if (output && line != "...") {
      CHECK_MESSAGE(output->find('\n' + line + '\n') != std::string::npos, line);
    }
  }
  CHECK(commands >= 3);
}

}  // namespace
}  // namespace atomesh::test
