// Fast-forwarding tells a hang from a long run, and leaves no figure where it has measured nothing.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "tests/sw/workshop.hpp"

namespace atomesh::test {
namespace {

struct Lulls : Workshop {
  Lulls() { compile("lulls"); }

  [[nodiscard]] Ran skips(const std::string& arguments, Words flags = {}) const {
    flags.insert(flags.end(), {"lulls.elf", "--nesting", "closed", "--set", kModes[1], "--set",
                               "args=" + arguments});
    return run(flags);
  }
};

TEST_CASE_FIXTURE(Lulls, "a program that changes no memory for long is not taken for a hang") {
  for (const char* arguments : {"read 1000", "read 3000000", "count 100", "retry 2", "retry 300000",
                                "retry-child 300000", "await 300000"}) {
    const Ran ran = skips(arguments);
    CHECK_MESSAGE(ran.status == 0, fmt::format("{}: {}", arguments, ran.err));
  }
}

TEST_CASE_FIXTURE(Lulls, "a hang while fast-forwarding opens with its cause and a remedy") {
  for (const Words& hang : std::vector<Words>{
           {"lock", "a core spins", "look for a missing store or unlock"},
           {"spin", "a core spins", "look for a missing store or unlock"},
           {"spin-after-io", "core 0 waits inside a transaction", "wait outside it"},
           {"abort", "transactions have aborted themselves", "check the condition"},
           {"abort-child", "transactions have aborted themselves", "check the condition"},
           {"back-off", "transactions have aborted themselves", "give --max-cycles"}}) {
    const Ran ran = skips(hang[0]);
    INFO(fmt::format("{}: {}", hang[0], ran.err));
    CHECK(ran.status == 3);
    CHECK(has(ran.err, "atomesh: livelock: " + hang[1]));
    CHECK(has(ran.err, hang[2]));
  }
}

TEST_CASE_FIXTURE(Lulls, "a run that has measured nothing says so in its trace") {
  REQUIRE(skips("read", {"--trace", "trace.json"}).status == 0);
  const auto process = nlohmann::json::parse(folder.read("trace.json"))["traceEvents"][0];
  CHECK(has(process["args"]["name"].get<std::string>(), "nothing was measured"));
}

TEST_CASE_FIXTURE(Lulls, "a run that has measured nothing has no figure in a baseline") {
  const auto regress = [&](Words flags) {
    flags.insert(flags.begin(), {"regress", "suite.toml", "--baseline", "cycles.json"});
    return run_atomesh(flags, folder.path());
  };
  const auto figures = [&] {
    return nlohmann::json::parse(folder.read("cycles.json"))["values"]["cycles"];
  };
  folder.write("suite.toml",
               "workloads = ['lulls.elf']\nset = {fast-forward = 'on', args = 'read'}");
  CHECK(has(regress({"--update-baseline"}).out, "recorded 0 of 1 jobs"));
  CHECK(figures().empty());
  CHECK(regress({}).status == 0);

  // A program that has lost its region has drifted, and an update takes its figure out.
  compile("regions");
  folder.write("suite.toml",
               "workloads = ['regions.elf']\nset = {fast-forward = 'on', args = 'phases'}");
  REQUIRE(regress({"--update-baseline"}).status == 0);
  CHECK(figures().size() == 1);
  std::filesystem::rename(folder / "lulls.elf", folder / "regions.elf");
  CHECK(has(regress({}).out, "drifted"));
  CHECK(regress({"--update-baseline"}).status == 0);
  CHECK(figures().empty());
}

}  // namespace
}  // namespace atomesh::test
