// The interfaces that existing programs are written to: STAMP's, best-effort transactions, elided
// mutexes and GCC's -fgnu-tm.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/sw/c_programs.hpp"

namespace atomesh::test {
namespace {

TEST_CASE_FIXTURE(CPrograms, "STAMP's interface measures one region, under each --sync") {
  for (const Words& flags : {Words{"-O3", "-DHTM", "--sync=tm"},
                             {"-O0", "-DHTM", "--sync=lock"},
                             {"-Os", "-DHTM", "--sync=elide"},
                             {"-O2", "-DHTM", "--sync=stm"},
                             {"-O2", "-UHTM", "--sync=stm"}}) {
    CAPTURE(flags[1]);
    CAPTURE(flags[2]);
    compile("simulator_interface", flags);
    const bool is_lock = flags[2] == "--sync=lock" || flags[1] == "-UHTM";
    const bool is_hardware = !is_lock && flags[2] != "--sync=stm";
    const ProgramRun ran = passes({"simulator_interface.elf", "--", is_lock ? "once" : "restart"});
    CHECK(ran.printed == "total 40\n");
    CHECK(ran.result["program"]["regions"].size() == 1);
    CHECK(ran.result["commits"] == (is_hardware ? 40 : 0));
    CHECK(ran.result["program"]["fast_forwarded"] > 0);
  }
  for (const char* failure : {"assert", "exit"}) {
    const ProgramRun ran = run({"simulator_interface.elf", "--set", kModes[1], "--", failure});
    CHECK(ran.result["status"] == "wrong");
    CHECK_MESSAGE(has(ran.err, failure), ran.err);
  }
  const ProgramRun whole = passes({"simulator_interface.elf", "--set", kModes[0], "--", "once"});
  CHECK(whole.result["program"]["fast_forwarded"] == 0);
}

TEST_CASE_FIXTURE(CPrograms, "release_line() saves an abort, and does nothing where it cannot") {
  compile("early_release");
  const auto aborts_and_releases = [&](Words words) {
    words.insert(words.begin(), "early_release.elf");
    const ProgramRun ran = passes(words);
    return fmt::format("{} {}", ran.result["aborts"].dump(), ran.result["releases"].dump());
  };
  CHECK(aborts_and_releases({"--", "keeps"}) == "1 2");
  CHECK(aborts_and_releases({"--", "releases"}) == "0 2");
  CHECK(aborts_and_releases({"--", "best_effort"}) == "1 0");
  CHECK(aborts_and_releases({"--", "outside"}) == "0 0");
  CHECK(aborts_and_releases({"--set", kModes[1], "--", "releases"}) == "0 0");
  CHECK(aborts_and_releases({"--set", kModes[1], "--tm", "off", "--", "outside"}) == "0 0");
}

TEST_CASE_FIXTURE(CPrograms, "try_transaction() returns the cause of an abort") {
  compile("best_effort");
  for (const std::string& mode : kModes) {
    CAPTURE(mode);
    const ProgramRun ran = passes({"best_effort.elf", "--set", mode, "--", "all"});
    CHECK(ran.printed == "done\n");
    CHECK(passes({"best_effort.elf", "--set", mode, "--", "child"}).printed == "parent\ndone\n");
    CHECK(
        passes({"best_effort.elf", "--set", mode, "--nesting", "closed", "--", "child"}).printed ==
        "child\ndone\n");
    const ProgramRun stray = run({"best_effort.elf", "--set", mode, "--", "stray_cancel"});
    CHECK(stray.status == 1);
    CHECK_MESSAGE(has(stray.err, "cancel_transaction() is outside"), stray.err);
  }
  CHECK(passes({"best_effort.elf", "--", "too_large"}).result["serial_commits"] == 0);
  CHECK(passes({"best_effort.elf", "--set", kModes[1], "--", "region"}).result["commits"] == 1);
  CHECK(passes({"best_effort.elf", "--set", kModes[1], "--tm", "off", "--", "fallback"}).printed ==
        "done\n");
}

TEST_CASE_FIXTURE(CPrograms, "--sync elide runs critical sections as transactions") {
  compile("elision", {"-O2", "--sync", "elide"});
  const ProgramRun disjoint = passes({"elision.elf", "--", "disjoint"});
  CHECK(disjoint.result["commits"] == 40);
  CHECK(disjoint.result["aborts"] == 0);
  for (const std::string& mode : kModes) {
    CAPTURE(mode);
    CHECK(passes({"elision.elf", "--set", mode, "--", "all"}).printed == "3 2 1 0 done\n");
  }
}

constexpr std::string_view kGnuOutput = "4 5 committed undone done\n";

TEST_CASE_FIXTURE(CPrograms, "-fgnu-tm commits and cancels in hardware, and under the lock") {
  for (const Words& flags :
       {Words{"-O2", "--sync=tm", "-fgnu-tm"}, {"-O0", "--sync=lock", "-fgnu-tm"}}) {
    CAPTURE(flags[1]);
    compile("gnu_tm", flags);
    const bool is_hardware = flags[1] == "--sync=tm";
    CHECK(passes({"gnu_tm.elf", "--", "counter"}).result["commits"] == (is_hardware ? 40 : 0));
    CHECK(passes({"gnu_tm.elf", "--", "too_large"}).result["serial_commits"] ==
          (is_hardware ? 1 : 0));
    for (const std::string& mode : kModes) {
      CHECK(passes({"gnu_tm.elf", "--set", mode, "--", "all"}).printed == kGnuOutput);
    }
  }
  const Finished refused =
      run_atomesh({"cc", "-fgnu-tm", "--sync", "stm", source("gnu_tm")}, folder.path());
  CHECK(refused.status == 2);
  CHECK(has(refused.err, "-fgnu-tm has no software transactions"));
}

TEST_CASE_FIXTURE(CPrograms,
                  "long: best-effort transactions work on every kind of system" * doctest::skip()) {
  compile("best_effort");
  compile("elision", {"-O2", "--sync", "elide"});
  compile("gnu_tm", {"-O2", "-fgnu-tm"});
  for (const std::string system :
       {"--protocol=write-through", "--protocol=lazy", "--protocol=herlihy-moss",
        "--nesting=closed", "--nesting=open"}) {
    CAPTURE(system);
    CHECK(passes({"best_effort.elf", system, "--", "all"}).printed == "done\n");
    CHECK(passes({"elision.elf", system, "--", "all"}).printed == "3 2 1 0 done\n");
    CHECK(passes({"gnu_tm.elf", system, "--", "all"}).printed == kGnuOutput);
  }
}

}  // namespace
}  // namespace atomesh::test
