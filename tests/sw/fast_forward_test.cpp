// Fast-forwarding distinguishes a hang from a long run, and reports no cycle count where it has
// measured nothing.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "tests/sw/c_programs.hpp"

namespace atomesh::test {
namespace {

struct IdlePeriods : CPrograms {
  IdlePeriods() { compile("idle_periods"); }

  [[nodiscard]] ProgramRun fast_forward(const std::string& arguments, Words flags = {}) const {
    flags.insert(flags.end(), {"idle_periods.elf", "--nesting", "closed", "--set", kModes[1],
                               "--set", "args=" + arguments});
    return run(flags);
  }
};

TEST_CASE_FIXTURE(IdlePeriods,
                  "a program that changes no memory for long is not taken for a hang") {
  for (const char* arguments : {"read 1000", "read 3000000", "count 100", "retry 2", "retry 300000",
                                "retry-child 300000", "await 300000"}) {
    const ProgramRun ran = fast_forward(arguments);
    CHECK_MESSAGE(ran.status == 0, fmt::format("{}: {}", arguments, ran.err));
  }
}

TEST_CASE_FIXTURE(IdlePeriods,
                  "a hang while fast-forwarding is reported with its cause and a remedy") {
  for (const Words& hang : std::vector<Words>{
           {"lock", "a core spins", "look for a missing store or unlock"},
           {"spin", "a core spins", "look for a missing store or unlock"},
           {"spin-after-io", "core 0 waits inside a transaction", "wait outside it"},
           {"abort", "transactions have aborted themselves", "check the condition"},
           {"abort-child", "transactions have aborted themselves", "check the condition"},
           {"back-off", "transactions have aborted themselves", "give --max-cycles"}}) {
    const ProgramRun ran = fast_forward(hang[0]);
    INFO(fmt::format("{}: {}", hang[0], ran.err));
    CHECK(ran.status == 3);
    CHECK(has(ran.err, "atomesh: livelock: " + hang[1]));
    CHECK(has(ran.err, hang[2]));
  }
}

TEST_CASE_FIXTURE(IdlePeriods, "a run that has measured nothing says so in its trace") {
  REQUIRE(fast_forward("read", {"--trace", "trace.json"}).status == 0);
  const auto process = nlohmann::json::parse(folder.read("trace.json"))["traceEvents"][0];
  CHECK(has(process["args"]["name"].get<std::string>(), "nothing was measured"));
}

TEST_CASE_FIXTURE(IdlePeriods, "a run that has measured nothing has no cycle count in a baseline") {
  const auto regress = [&](Words flags) {
    flags.insert(flags.begin(), {"regress", "suite.toml", "--baseline", "cycles.json"});
    return run_atomesh(flags, folder.path());
  };
  const auto figures = [&] {
    return nlohmann::json::parse(folder.read("cycles.json"))["values"]["cycles"];
  };
  folder.write("suite.toml",
               "workloads = ['idle_periods.elf']\nset = {fast-forward = 'on', args = 'read'}");
  CHECK(has(regress({"--update-baseline"}).out, "recorded 0 of 1 jobs"));
  CHECK(figures().empty());
  CHECK(regress({}).status == 0);

  // A program that has lost its region has drifted, and an update removes its cycle count.
  compile("regions");
  folder.write("suite.toml",
               "workloads = ['regions.elf']\nset = {fast-forward = 'on', args = 'phases'}");
  REQUIRE(regress({"--update-baseline"}).status == 0);
  CHECK(figures().size() == 1);
  std::filesystem::rename(folder / "idle_periods.elf", folder / "regions.elf");
  CHECK(has(regress({}).out, "drifted"));
  CHECK(regress({"--update-baseline"}).status == 0);
  CHECK(figures().empty());
}

}  // namespace
}  // namespace atomesh::test
