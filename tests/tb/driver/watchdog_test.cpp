// The watchdog ends each kind of hang, and does not end a run that is only slow.
#include <algorithm>

#include <doctest/doctest.h>

#include "tests/tb/driver/driver_bench.hpp"

namespace atomesh::test {
namespace {

using tb::Verdict;

/// Core 1 spins until the word at 0x200 is set.
std::string with_spinner(std::string_view stream) {
  return std::string(stream) + "\ncore 1:\nspin:\n ld [0x200], %r1\n cmp %r1, 0\n be spin\n";
}

/// Core 0 holds the line at 0 in a transaction, during `meanwhile`.
std::string holding_line(std::string_view meanwhile) {
  return "core 0:\n begin\n st 1, [0]\n signal held\n" + std::string(meanwhile) + "\n end\n";
}

std::string repeated(unsigned times, std::string_view body) {
  return " mov " + std::to_string(times) + ", %r9\nagain:\n" + std::string(body) +
         "\n sub %r9, 1, %r9\n cmp %r9, 0\n bne again\n";
}

TEST_CASE("an await that nobody can satisfy is a deadlock") {
  const tb::Outcome outcome = Bench().run("core 0:\n await never\ncore 1:\n wait 70");
  check_ending(outcome, Verdict::Deadlock,
               {"no core is left to signal", "test.stream:2", "core 0 waits for a flag"});
  CHECK(outcome.cycles == 70);
}

TEST_CASE("a lost response is found") {
  Bench bench;
  FaultyDesign design(bench.platform, [](tb::CoreId core, auto&, auto&) { return core != 0; });
  const std::string stream = "core 0:\n wait 3\n ld [8], %r1\n st 1, [0x200]";
  const std::string wait = "core 0 has waited for ld [0x8] since cycle 3";
  SUBCASE("at once in an idle design") {
    check_ending(bench.run(stream, design), Verdict::Deadlock,
                 {"never serves core 0", "The design is idle", wait});
    CHECK(design.now() == 4);
  }
  SUBCASE("in a design that is never idle") {
    design.never_quiet = true;
    check_ending(bench.run(stream, design), Verdict::Deadlock, {"active since cycle 4", wait});
  }
  SUBCASE("while another core spins") {
    check_ending(bench.run(with_spinner(stream), design), Verdict::Livelock,
                 {"never serves core 0", wait});
  }
}

TEST_CASE("threads that all go round loops are a livelock") {
  Bench bench;
  for (const std::string loop :
       {"", "wait 5000000", "ld [0], %r1", "ldstub [0], %r1", "st 1, [0]", "st 1, [0]\n st 2, [0]",
        "begin\n ld [0], %r1\n end", "begin\n st 1, [0]\n end", "begin\n cancel\n end",
        "signal again"}) {
    CAPTURE(loop);
    const tb::Outcome outcome = bench.run("core 0:\nloop:\n" + loop + "\n ba loop");
    check_ending(outcome, Verdict::Livelock, {"a core spins", "test.stream:"});
    CHECK(outcome.requests < 200000);
  }
}

TEST_CASE("a livelock is found after a long stretch of work") {
  const std::string work = "core 0:\n" + repeated(40000, "st %r9, [0]");
  const tb::Outcome outcome = Bench().run(with_spinner(work + "self:\n ba self"));
  check_ending(outcome, Verdict::Livelock, {"2 cores spin"});
  CHECK(outcome.cycles < 1000000);
}

TEST_CASE("endless aborts are a livelock") {
  Bench bench;
  std::string stream;
  std::string cause = "transactions have aborted themselves";
  SUBCASE("explicit") { stream = "core 0:\n begin\n abort\n end"; }
  SUBCASE("counted") { stream = "core all:\n begin\n st %tries, [0]\n abort\n end"; }
  SUBCASE("while another core spins") { stream = with_spinner("core 0:\n begin\n abort\n end"); }
  SUBCASE("against a holder") {
    stream = holding_line("await never") + "core 1:\n await held\n begin\n ld [0], %r1\n end";
    cause = "core 0 waits inside a transaction, which holds lines that other cores need";
  }
  SUBCASE("with the longest backoff") {
    bench.ideal.backoff_max = bench.options.slowness.pause = 1 << 20;
    stream = "core 0:\n begin\n abort\n end";
  }
  const tb::Outcome outcome = bench.run(stream);
  check_ending(outcome, Verdict::Livelock);
  CHECK_MESSAGE(outcome.message.starts_with(cause), outcome.message);
}

TEST_CASE("a plain access that is refused for ever is a livelock") {
  for (const char* access : {"ld [0], %r1", "st 1, [0]"}) {
    check_ending(Bench().run(holding_line("await never") + "core 1:\n await held\n" + access),
                 Verdict::Livelock,
                 {"holds lines that other cores need", "core 0 waits for a flag, in a transaction",
                  "cache 1 was refused line 0x0"});
  }
}

TEST_CASE("the message about many cores is short, and names the one that holds them up") {
  const tb::Outcome outcome = Bench(64).run(
      "core 0-62:\nspin:\n ld [0], %r1\n ba spin\ncore 63:\n ld [0], %r1\n await never");
  check_ending(outcome, Verdict::Livelock, {"63 cores spin", "core 63 waits", "52 more cores"});
  CHECK(std::count(outcome.message.begin(), outcome.message.end(), '\n') < 15);
}

TEST_CASE("a core may take long to release another that waits for it") {
  Bench bench;
  for (const std::string& delay :
       {std::string(" wait 400000\n"), repeated(100000, ""), repeated(60000, "ld [0x400], %r1")}) {
    CAPTURE(delay);
    check_ending(bench.run(with_spinner("core 0:\n" + delay + " st 1, [0x200]")), Verdict::Pass);
    for (const char* access : {"ld [0], %r1", "begin\n ld [0], %r1\n end"}) {
      check_ending(bench.run(holding_line(delay) + "core 1:\n await held\n" + access),
                   Verdict::Pass);
    }
  }
}

TEST_CASE("a long transaction may run again after an abort") {
  const tb::Outcome outcome =
      Bench(3).run(with_spinner("core 0:\n begin\n ld [0], %r1\n" + repeated(40000, "") +
                                " end\n st 1, [0x200]\ncore 2:\n at 100000\n st 1, [0]"));
  check_ending(outcome, Verdict::Pass);
  CHECK(outcome.aborts == 1);
}

TEST_CASE("a transaction may abort many times before it commits") {
  Bench bench;
  bench.ideal.backoff_max = bench.options.slowness.pause = 1 << 20;
  const tb::Outcome outcome =
      bench.run("core 0:\n begin\n cmp %tries, 5000\n be done\n abort\ndone:\n end");
  check_ending(outcome, Verdict::Pass);
  CHECK(outcome.aborts == 5000);
}

TEST_CASE("a core may spin while another backs off for long") {
  Bench bench;
  bench.ideal.backoff_base = bench.ideal.backoff_max = bench.options.slowness.pause = 1 << 20;
  const tb::Outcome outcome = bench.run(with_spinner(
      "core 0:\n begin\n cmp %tries, 2\n be done\n abort\ndone:\n end\n st 1, [0x200]"));
  check_ending(outcome, Verdict::Pass);
  CHECK(outcome.cores[0].cycles.backoff > 200000);
}

TEST_CASE("slow memory is no hang, also beside a core that runs fast") {
  Bench bench;
  bench.ideal.latency = bench.options.slowness.miss = 65535;
  check_ending(bench.run("core 0:\n st 1, [0]\n st 1, [64]\n membar\n signal done\n"
                         "core 1:\n await done\n" +
                         repeated(30, "ld [0], %r1")),
               Verdict::Pass);
  check_ending(bench.run(with_spinner("core 0:\n" + repeated(30, "st %r9, [0]") + "st 1, [0x200]")),
               Verdict::Pass);

  bench.options.max_cycles = 300000;
  check_ending(bench.run("core 0:\n" + repeated(9, "ld [0], %r1") + "core 1:\nself:\n ba self"),
               Verdict::Timeout);
}

TEST_CASE("a long rollback is no hang") {
  Bench bench(3);
  bench.ideal.rollback_cycles = 30000;
  std::string stream = "core 0:\n begin\n ld [0x1000], %r1\n cmp %r1, 0\n bne done\n";
  stream += repeated(12, "sll %r9, 5, %r1\n st 1, [%r1]");
  stream += " signal held\n await served\ndone:\n end\n";
  stream += "core 1:\n await held\n st 1, [0x1000]\n ld [32], %r1\n signal served";
  const tb::Outcome outcome = bench.run(stream);
  check_ending(outcome, Verdict::Pass);
  CHECK(outcome.cores[1].cycles.stall > 300000);
}

TEST_CASE("a loop that changes memory for another core to see is work") {
  check_ending(Bench().run(R"(
core 0:
count:
    fetchadd [0], 1, %r0
    ld [0x200], %r1
    cmp %r1, 0
    be count
core 1:
spin:
    lduh [0], %r1
    cmp %r1, 0
    be spin
    st 1, [0x200]
)"),
               Verdict::Pass);
}

TEST_CASE("a thousand cores may contend for one counter") {
  Bench bench(1024);
  bench.ideal = {.latency = 4, .backoff_base = 2048, .backoff_max = 65536};
  const tb::Outcome outcome = bench.run(
      "core all:\n begin\n ld [0], %r1\n add %r1, 1, %r1\n st %r1, [0]\n end\nfinal [0] == 1024");
  check_ending(outcome, Verdict::Pass);
  CHECK(outcome.aborts > 1000);
}

TEST_CASE(
    "a child that aborts for ever is a livelock, and a parent that goes on after each is not") {
  const auto run = [](std::string_view stream) {
    Bench bench;
    bench.platform.nesting_levels = 2;
    bench.ideal.backoff_base = 0;
    bench.options.max_cycles = 2'000'000;
    return bench.run(stream);
  };
  check_ending(run("core 0:\n begin\n st 1, [0]\n begin\n mov %tries, %r1\n abort\n end\n end"),
               tb::Verdict::Livelock, {"have aborted"});
  check_ending(run("core 0:\n begin\nagain: begin else next\n abort\n end\n"
                   "next: add %r1, 1, %r1\n cmp %r1, 30000\n bne again\n end"),
               tb::Verdict::Pass);
}

}  // namespace
}  // namespace atomesh::test
