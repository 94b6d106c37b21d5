// Threads: their stacks, their thread-local variables, and their scheduling.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "tests/sw/c_programs.hpp"

namespace atomesh::test {
namespace {

Words with_arguments(Words words, const Words& arguments) {
  words.emplace_back("--");
  words.insert(words.end(), arguments.begin(), arguments.end());
  return words;
}

TEST_CASE_FIXTURE(CPrograms, "a stack that overflows ends the run, however and wherever it grows") {
  compile("stacks");
  for (const std::string& mode : kModes) {
    for (const Words& arguments : std::vector<Words>{{"array", "0x802000", "main"},
                                                     {"array", "0x802000", "free"},
                                                     {"array", "0x802000", "joined"},
                                                     {"array", "0x802000", "guest"},
                                                     {"array", "0xf0000000", "free"},
                                                     {"array", "0x20000", "guest", "0x10000"},
                                                     {"array", "0x1100000", "free", "0x1000000"},
                                                     {"pieces", "0x900000", "free"},
                                                     {"leaf", "0", "free"},
                                                     {"frame", "1", "free"}}) {
      const ProgramRun ran = run(with_arguments({"stacks.elf", "--set", mode}, arguments));
      INFO(fmt::format("{} {}\n{}", mode, fmt::join(arguments, " "), ran.err));
      CHECK(ran.status == 1);
      CHECK(has(ran.err, "wrong: " + arguments[0] + "+0x") !=
            has(ran.err, "wrong: " + arguments[0] + " "));
      CHECK(has(ran.err, "the stack overflows"));
    }
  }
}

TEST_CASE_FIXTURE(CPrograms, "a thread has the stack that it asks for, or is not created") {
  compile("stacks");
  for (const std::string& mode : kModes) {
    const auto printed = [&](const Words& arguments) {
      return passes(with_arguments({"stacks.elf", "--set", mode}, arguments)).printed;
    };
    for (const std::string where : {"free", "joined", "guest"}) {
      CHECK(printed({"array", "0x7f0000", where}) == "1\n1\n1\n");
      CHECK(printed({"array", "0x800000", where, "0x800000"}) == "1\n1\n1\n");
      CHECK(printed({"array", "0x18000000", where, "0x18000000"}) == "1\n1\n1\n");
    }
    CHECK(printed({"array", "1", "free", "0x38000000"}) == "no room\n");
    CHECK(printed({"array", "1", "free", "0xffffffff"}) == "no room\n");
  }
}

TEST_CASE_FIXTURE(CPrograms,
                  "thread-local variables have their alignment and their initial values") {
  for (const Words& sizes : std::vector<Words>{{"-DDATA=1"},
                                               {"-DZEROS=128"},
                                               {"-DDATA=4096"},
                                               {"-DDATA=2", "-DZEROS=1024"},
                                               {"-DDATA=256", "-DZEROS=8"},
                                               {"-DZEROS=0x100000"},
                                               {"-DDATA=4", "-DZEROS=0x80000"}}) {
    compile("thread_locals", sizes);
    CHECK(passes({"thread_locals.elf", "--set", kModes[1]}).result["program"]["exit_status"] == 0);
  }
}

TEST_CASE_FIXTURE(CPrograms, "threads that wait yield their cores to those that have none") {
  compile("oversubscribed");
  for (const std::string& mode : kModes) {
    for (const Words& arguments : std::vector<Words>{{"pool"},
                                                     {"late"},
                                                     {"crowd", "13"},
                                                     {"tree", "4"},
                                                     {"between"},
                                                     {"yield"},
                                                     {"sleep"}}) {
      CHECK(passes(with_arguments({"oversubscribed.elf", "--set", mode, "--max-cycles", "1000000"},
                                  arguments))
                .result["status"] == "pass");
    }
  }
  CHECK(passes({"oversubscribed.elf", "--set", kModes[1], "--", "tree", "10"}).result["status"] ==
        "pass");
}

TEST_CASE_FIXTURE(CPrograms, "a hang from too few cores is reported with the number needed") {
  compile("oversubscribed");
  for (const std::string& mode : kModes) {
    const ProgramRun starved = run({"oversubscribed.elf", "--set", mode, "--", "spin"});
    CHECK(starved.status == 3);
    CHECK(has(starved.err, "atomesh: livelock: 2 threads never got a core"));
    CHECK(has(starved.err, "; give --cores 7\n"));

    const ProgramRun stuck = run({"oversubscribed.elf", "--set", mode, "--", "deadlock"});
    CHECK(stuck.result["status"] == "livelock");
    CHECK(!has(stuck.err, "--cores"));
  }
}

TEST_CASE_FIXTURE(CPrograms, "hundreds of threads on a few cores leave the heap to the program") {
  compile("oversubscribed");
  for (const Words& words : std::vector<Words>{{"--", "allocate", "112"},
                                               {"--", "allocate", "500"},
                                               {"--stack-size", "128M", "--", "allocate", "40"}}) {
    Words all{"oversubscribed.elf", "--set", kModes[1]};
    all.insert(all.end(), words.begin(), words.end());
    CHECK(passes(all).result["status"] == "pass");
  }
}

TEST_CASE_FIXTURE(CPrograms, "long: a hang from a full heap is reported with the cores needed" *
                                 doctest::skip()) {
  compile("oversubscribed");
  const ProgramRun full = run({"oversubscribed.elf", "--set", kModes[1], "--", "full", "7"});
  CHECK(has(full.err, "atomesh: livelock: the heap had no room for a thread's stack"));
  CHECK(has(full.err, "give --cores 8\n"));
  CHECK(run({"oversubscribed.elf", "--set", kModes[1], "--cores", "8", "--", "full", "7"}).status ==
        0);
}

}  // namespace
}  // namespace atomesh::test
