// Banks whose contents and directory are in DRAM, behind AXI.
#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

/// Each bank keeps two entries on chip: those of 0x100 and 0x180 take turns in one of them.
const Machine kDram(R"(
  cores = 3
  banks = 2
  cache-size = 256
  fifo-depth = 2
  log-buffer = 16
  memory = 'axi'
  memory-size = '256K'
  memory-latency = 10
  dram-base = 0xc0001000
  directory-cache = 2)");

TEST_CASE("an entry that has left the chip keeps its sharers") {
  const Record run = run_stream(kDram, R"(
    init [0x100] = 5
    core 0-1:
      ld [0x100], %r1; expect %r1 == 5; await written; ld [0x100], %r1; expect %r1 == 6
    core 2:
      at 400; ld [0x180], %r1; st 6, [0x100]; membar; signal written)");
  CHECK(run.messages(0x100).at(2) ==
        "GetX from 2, Full to 0, Full to 1, Ack from 0, Ack from 1, GrantM to 2");
}

TEST_CASE("an entry in DRAM is read side by side with its line, whatever it evicts") {
  // Reset leaves the first entries on chip, and a load then changes its line's entry.
  const Record run = run_stream(kDram, "core 0:; ld [0x0], %r1; ld [0x140], %r1; ld [0x100], %r1");
  const Cycles latencies = run.latencies(0, Op::Load);
  CHECK(latencies == Cycles{33, 33 + 3, 33 + 3});
}

TEST_CASE("the random tester passes on DRAM, with pauses on every channel") {
  for (const unsigned stalls : {0U, 40U}) {
    const Record run =
        run_workload(kDram, "random", {{"ops", "3000"}}, {.stalls = stalls, .traced = false});
    CHECK(run.outcome.commits > 500);
  }
}

TEST_CASE("reset clears the entries in DRAM too") {
  Rig rig(kDram);
  rig.ask(0, {Op::Load, 0x100});
  rig.ask(0, {Op::Load, 0x180});
  rig.reset();
  rig.ask(1, {Op::Load, 0x100});
  CHECK(rig.trace().messages(0x100) == Words{"GetS from 1, GrantE to 1"});
}

}  // namespace
}  // namespace atomesh::test
