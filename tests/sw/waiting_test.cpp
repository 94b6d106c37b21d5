// Threads that wait or sleep cost next to nothing, and skipping their waits changes no cycle count.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "tests/sw/c_programs.hpp"

namespace atomesh::test {
namespace {

struct Waits : CPrograms {
  Waits() { compile("waits"); }

  [[nodiscard]] ProgramRun waits(const std::string& arguments, Words flags) const {
    flags.insert(flags.end(), {"waits.elf", "--set", "args=" + arguments});
    return passes(flags);
  }

  static std::uint64_t executed(const ProgramRun& ran) {
    const nlohmann::json& program = ran.result["program"];
    return program["instructions"].get<std::uint64_t>() +
           program["fast_forwarded"].get<std::uint64_t>();
  }

  /// Returns the instructions with skipping, as a share of those without.
  [[nodiscard]] double compare(const std::string& arguments, Words flags) const {
    const ProgramRun skipped = waits(arguments, flags);
    flags.insert(flags.end(), {"--set", "skip-waits=off"});
    const ProgramRun whole = waits(arguments, flags);
    CHECK(skipped.printed == whole.printed);
    for (const char* key : {"cycles", "commits", "aborts", "cores"}) {
      CHECK(skipped.result[key] == whole.result[key]);
    }
    return static_cast<double>(executed(skipped)) / static_cast<double>(executed(whole));
  }
};

TEST_CASE_FIXTURE(Waits, "a fast-forwarded thread that waits is parked, and resumes in step") {
  for (const std::string how : {"barrier", "mutex", "condition", "spin", "swap", "join"}) {
    INFO(how);
    // One core of four works.
    CHECK(compare(how + " 200000 0", {"--set", kModes[1]}) < 0.27);
  }
  CHECK(compare("barrier 0 10000", {"--set", kModes[1]}) < 0.02);
}

TEST_CASE_FIXTURE(Waits, "spin loops on the RTL are skipped while another thread sleeps") {
  for (const Words& flags :
       std::vector<Words>{{}, {"--protocol", "lazy"}, {"--set", "stalls=30"}}) {
    for (const std::string how : {"barrier", "spin"}) {
      INFO(fmt::format("{} {}", how, fmt::join(flags, " ")));
      CHECK(compare(how + " 0 600", flags) < 0.7);
    }
  }
}

TEST_CASE_FIXTURE(Waits, "a sleep lasts as long as it should, and takes few instructions") {
  constexpr std::uint64_t kMinute = 6'000'000'000;
  for (const std::string& mode : kModes) {
    INFO(mode);
    const ProgramRun ran = waits("barrier 0 60000000", {"--set", mode});
    CHECK(std::stoull(ran.printed) >= kMinute);
    CHECK(std::stoull(ran.printed) < kMinute + 5000);
    CHECK(executed(ran) < 200'000);
  }
}

TEST_CASE_FIXTURE(Waits, "a sleeping thread delays the end of neither a region nor the program") {
  for (const std::string& mode : kModes) {
    INFO(mode);
    CHECK(waits("sleep 1000 0", {"--set", mode}).result["cycles"] < 100'000);
  }
}

TEST_CASE_FIXTURE(Waits, "a wait with a timeout polls ever more rarely, and sees its signal") {
  // A second is 100 million cycles, on each of three cores.
  const ProgramRun ran = waits("timed 0 1000000", {"--set", kModes[1]});
  CHECK(executed(ran) < 10'000'000);
  CHECK(ran.result["commits"] == 20);
}

TEST_CASE_FIXTURE(Waits, "--max-cycles ends a run in the middle of a sleep") {
  for (const std::string& mode : kModes) {
    const ProgramRun ran = run(
        {"waits.elf", "--max-cycles", "5000000", "--set", mode, "--", "barrier", "0", "1000000"});
    CHECK(ran.result["status"] == "timeout");
  }
}

}  // namespace
}  // namespace atomesh::test
