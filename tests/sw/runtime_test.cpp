// C programs on the RTL and fast-forwarded: the runtime, transactions, and the reports of faults.
#include <doctest/doctest.h>

#include "support/digest.hpp"
#include "tests/sw/c_programs.hpp"

namespace atomesh::test {
namespace {

Finished on_the_host(const CPrograms& programs, const std::string& name, Words arguments) {
  REQUIRE(run_process({"cc", "-O1", "-pthread", CPrograms::source(name), "-o", "native", "-lm"},
                      programs.folder.path())
              .status == 0);
  arguments.insert(arguments.begin(), "./native");
  return run_process(arguments, programs.folder.path());
}

TEST_CASE_FIXTURE(CPrograms, "a plain pthread program prints what it does on the host") {
  folder.write("input.txt", "2.5 words, and the end\n");
  const Finished host = on_the_host(*this, "threads", {"input.txt", "two words", "--seed"});
  REQUIRE(host.status == 0);
  for (const std::string level : {"-O0", "-O2"}) {
    compile("threads", {level, "-pthread", "-lpthread"});
    for (const std::string& mode : kModes) {
      const ProgramRun ran =
          passes({"threads.elf", "--set", mode, "--", "input.txt", "two words", "--seed"});
      CHECK(ran.printed == host.out);
      CHECK(ran.err == host.err);
      CHECK(ran.result["commits"] == 0);
    }
  }
}

TEST_CASE_FIXTURE(CPrograms, "64-bit arithmetic and the heap give what they do on the host") {
  const Finished host = on_the_host(*this, "numbers", {});
  for (const std::string level : {"-Os", "-O2"}) {
    compile("numbers", {level, "-lm"});
    const ProgramRun ran = passes({"numbers.elf", "--set", "fast-forward=on"});
    CHECK(ran.printed == host.out);
    CHECK(ran.result["cycles"] == 0);
  }
}

TEST_CASE_FIXTURE(CPrograms, "an abort from deep recursion restores every window and register") {
  for (const std::string level : {"-O0", "-O2"}) {
    compile("transactions", {level});
    const ProgramRun ran = passes({"transactions.elf", "--", "deep"});
    CHECK(ran.printed == "211 820 after 2 tries\n");
    CHECK(ran.result["aborts_by_cause"]["explicit"] == 1);
    CHECK(ran.result["aborts"] == 2);
    CHECK(has(passes({"transactions.elf", "--set", "fast-forward=on", "--", "deep"}).printed,
              " 820 after "));
  }
}

TEST_CASE_FIXTURE(CPrograms,
                  "transactions may allocate, print, place their log, and be left open") {
  compile("transactions");
  const auto chosen = [&](const std::string& name, const std::string& mode = kModes[0]) {
    return passes({"transactions.elf", "--set", mode, "--history", "history.csv", "--", name});
  };

  const ProgramRun heap = chosen("heap");
  CHECK(heap.printed == "nothing leaked\n");
  CHECK(heap.result["commits"] == 161);
  CHECK(heap.result["aborts"] == heap.result["aborts_by_cause"]["explicit"]);

  const ProgramRun print = chosen("print");
  CHECK(print.printed == "line 0\nline 1\nline 2\nline 3\n");
  CHECK(print.result["serial_commits"] == 4);
  CHECK(has(folder.read("history.csv"), ",st-io,0x80000000,4,,0x6c,1,ok,"));
  CHECK(run_atomesh({"check", "history.csv"}, folder.path()).status == 0);

  for (const std::string& mode : kModes) {
    CHECK(chosen("log", mode).result["aborts_by_cause"]["capacity"] == 1);
    CHECK(chosen("leave", mode).printed == "left\n");
    CHECK(chosen("large", mode).result["program"]["exit_status"] == 0);
  }
}

TEST_CASE_FIXTURE(CPrograms, "a transaction that has written 250K can abort") {
  compile("transactions");
  const ProgramRun ran = passes({"transactions.elf", "--", "abort"});
  CHECK(ran.result["aborts"] == 1);
  CHECK(ran.result["serial_commits"] == 0);
}

TEST_CASE_FIXTURE(CPrograms, "the compiler's fence keeps a load behind a store") {
  compile("transactions");
  CHECK(passes({"transactions.elf", "--", "fence"}).result["program"]["exit_status"] == 0);
}

TEST_CASE_FIXTURE(CPrograms, "the files that a program opens are listed, and never written over") {
  folder.write("input.txt", "2.5 words, and the end\n");
  folder.write("reader.c", R"(#include <stdio.h>
    int main(void) { return !fopen("./input.txt", "r") || fopen("absent.txt", "r"); })");
  REQUIRE(run_atomesh({"cc", "reader.c"}, folder.path()).status == 0);
  for (const std::string& mode : kModes) {
    CHECK(passes({"a.out", "--set", mode}).result["program"]["inputs"] ==
          nlohmann::json{
              {{"path", "./input.txt"}, {"digest", support::digest(folder.read("input.txt"))}},
              {{"path", "absent.txt"}, {"digest", nullptr}}});
    for (const char* flag : {"--json", "--history", "--report", "--trace"}) {
      const Finished refused =
          run_atomesh({"run", "a.out", "--set", mode, flag, "input.txt"}, folder.path());
      CHECK(refused.status == 2);
      CHECK(has(refused.err, "input.txt: it is also a file that the program reads"));
      CHECK(folder.read("input.txt") == "2.5 words, and the end\n");
    }
  }
}

TEST_CASE_FIXTURE(CPrograms,
                  "in software too, no attempt sees half a commit, and an abort leaks nothing") {
  compile("transactions", {"-O2", "--sync", "stm"});
  for (const std::string stalls : {"0", "50"}) {
    CHECK(passes({"transactions.elf", "--set", "stalls=" + stalls, "--", "transfer"})
              .result["commits"] == 0);
  }
  CHECK(passes({"transactions.elf", "--", "heap"}).printed == "nothing leaked\n");
}

TEST_CASE_FIXTURE(CPrograms, "a fault is reported with the cause, the core and the PC") {
  compile("faults", {"-O2", "-fno-optimize-sibling-calls"});
  for (const std::string& mode : kModes) {
    for (const auto& fault : std::vector<std::array<std::string, 3>>{
             {"illegal", "go_wrong+", "illegal instruction 0x00000123"},
             {"null", "go_wrong+", "an invalid address: a load of 4 bytes at 0x8"},
             {"field", "go_wrong+", "a load of 4 bytes at 0x1f40, where the program has nothing"},
             {"far field", "go_wrong+", "an invalid address: a store of 4 bytes at 0x19000000"},
             {"before null", "go_wrong+", "an invalid address: a store of 4 bytes at 0xfffffffc"},
             {"after code", "go_wrong+", "an invalid address: a load of 4 bytes at 0x2003fff0"},
             {"after data", "go_wrong+", "an invalid address: a store of 4 bytes at 0x200bfff0"},
             {"wild", "go_wrong+", "an invalid address: a store of 4 bytes at 0x70000000"},
             {"device", "go_wrong+", "0xdeadbee0"},
             {"unaligned", "go_wrong+", "which is not aligned"},
             {"code", "go_wrong+", "which is code or a constant"},
             {"jump", "pc 0x500000", "there is no code here; the last jump was at pc 0x"},
             {"divide", "go_wrong+", "division by zero"},
             {"trap", "go_wrong+", "trap 0x85"},
             {"stack", "recurse", "the stack overflows"},
             {"assert", "go_wrong+", "an assertion failed: zero == 1"},
             {"end", "go_wrong+", "not allowed"},
             {"abort", "go_wrong+", "abort_transaction()"},
             {"block", "go_wrong+", "pthread_mutex_lock would block inside a transaction"}}) {
      const ProgramRun ran = run({"faults.elf", "--set", mode, "--", fault[0]});
      INFO(mode, " ", fault[0], ran.err);
      CHECK(ran.status == 1);
      CHECK(has(ran.err, "wrong: " + fault[1]));
      CHECK(has(ran.err, "pc 0x"));
      CHECK(has(ran.err, ": core 1: "));
      CHECK(has(ran.err, fault[2]));
    }
    const ProgramRun exited = run({"faults.elf", "--set", mode, "--", "exit"});
    CHECK(exited.status == 1);
    CHECK(exited.result["program"]["exit_status"] == 3);

    const ProgramRun spun = run({"faults.elf", "--set", mode, "--", "spin"});
    CHECK(spun.result["status"] == "livelock");
    CHECK(has(spun.err, "lock_mutex+0x"));
    CHECK(run({"faults.elf", "--set", mode, "--max-cycles", "50"}).result["status"] == "timeout");
  }
}

TEST_CASE_FIXTURE(CPrograms, "the manual's example counts right, however it is synchronized") {
  const std::string example = ATOMESH_SOURCE_DIR "/docs/examples/counter.c";
  for (const char* sync : {"tm", "lock", "stm"}) {
    REQUIRE(run_atomesh({"cc", "-O2", "--sync", sync, example}, folder.path()).status == 0);
    CHECK(passes({"a.out", "--", "50"}).printed == "the counter is 200\n");
  }
}

TEST_CASE_FIXTURE(CPrograms, "cc compiles in steps, and passes on the compiler's errors") {
  folder.write("one.c", "int twice(int);\nint main(void) { return twice(2) - 4; }\n");
  folder.write("two.c", "int twice(int x) { return FACTOR * x; }\n");
  const auto cc = [&](Words words) {
    words.insert(words.begin(), "cc");
    return run_atomesh(words, folder.path());
  };
  const Finished undefined = cc({"-c", "two.c"});
  CHECK(undefined.status == 2);
  CHECK(has(undefined.err, "two.c:1:"));
  CHECK(cc({"-c", "one.c", "two.c", "-DFACTOR=2", "--sync=stm"}).status == 0);
  CHECK(cc({"one.o", "two.o"}).status == 0);
  CHECK(passes({"a.out"}).result["program"]["exit_status"] == 0);

  CHECK(cc({"--sync", "locks", "one.c"}).err ==
        "atomesh: --sync locks: unknown name; allowed: tm, lock, stm or elide\n");
  const Finished object = run_atomesh({"run", "one.o"}, folder.path());
  CHECK(object.status == 2);
  CHECK(has(object.err, "one.o: it is an object file"));
  CHECK(
      has(run_atomesh({"run", "missing.elf", "--", "x"}).err, "there is no workload missing.elf"));
  CHECK(has(run_atomesh({"run", "counter", "--", "x"}).err, "only a program takes arguments"));
}

}  // namespace
}  // namespace atomesh::test
