// Banks whose contents and directory are in DRAM, behind AXI.
#include <tuple>

#include "tests/rig/machines.hpp"

namespace atomesh::test {
namespace {

/// Each bank keeps two entries on chip: those of 0x100 and 0x180 take turns in one of them.
const std::string kDramKeys = R"(
  cores = 3
  banks = 2
  cache-size = 256
  fifo-depth = 2
  memory = 'axi'
  memory-size = '256K'
  memory-latency = 10
  dram-base = 0xc0001000
  directory-cache = 2
)";
const Machine kDram(kDramKeys + "log-buffer = 16");

/// How much longer a load takes because another bank's line passes through the port first.
tb::Cycle wait_for_the_port(const Machine& machine) {
  const auto latency = [&](const std::string& other) {
    return run_stream(machine, other + "core 1:; ld [0x20], %r1").latencies(1, Op::Load).at(0);
  };
  return latency("core 0:; ld [0x0], %r1;") - latency("");
}

void check_random(const Machine& machine) {
  for (const unsigned stalls : {0U, 40U}) {
    const Record run =
        run_workload(machine, "random", {{"ops", "3000"}}, {.stalls = stalls, .traced = false});
    CHECK(run.outcome.commits > 500);
  }
}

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

TEST_CASE("the banks share one port, so a line waits for the beats of another") {
  CHECK(wait_for_the_port(kDram) == 8);
}

TEST_CASE("the random tester passes on DRAM, with pauses on every channel") { check_random(kDram); }

TEST_CASE("reset clears the entries in DRAM too, from the first to the last") {
  Rig rig(kDram);
  for (const tb::Address line : {0x100U, 0x3ffe0U}) {
    rig.ask(0, {Op::Load, line});
    rig.reset();
    rig.ask(1, {Op::Load, line});
    CHECK(rig.trace().messages(line) == Words{"GetS from 1, GrantE to 1"});
  }
}

TEST_CASE("long: a wider port serves narrow banks side by side" * doctest::skip()) {
  CHECK(wait_for_the_port(Machine(kDramKeys + "log-buffer = 16\naxi-bits = 128")) == 2);
}

TEST_CASE("long: the random tester passes on a port that is wider than the links" *
          doctest::skip()) {
  for (const char* keys : {
           "axi-bits = 128\nlog-buffer = 16",
           "axi-bits = 64\nline-words = 16\nbank-mshrs = 1\nprotocol = 'lazy'",
           "axi-bits = 128\nline-words = 2\nbank-mshrs = 3\nprotocol = 'write-through'",
           "axi-bits = 128\nlink-bits = 64\nprotocol = 'write-through'",
       }) {
    INFO(std::string(keys));
    check_random(Machine(kDramKeys + keys));
  }
}

TEST_CASE("long: the random tester passes on a port that is no wider than the links" *
          doctest::skip()) {
  for (const char* keys : {
           "axi-bits = 128\nlink-bits = 128",
           "axi-bits = 32\nlink-bits = 128\nline-words = 16\nprotocol = 'write-through'",
           "axi-bits = 64\nlink-bits = 128\nline-words = 4\nbank-mshrs = 3",
       }) {
    INFO(std::string(keys));
    check_random(Machine(kDramKeys + keys));
  }
}

TEST_CASE("long: an entry of more than 16 beats keeps its first and last sharers" *
          doctest::skip()) {
  const Machine machine(R"(
    cores = 520
    banks = 1
    cache-size = 256
    log-size = 64
    memory = 'axi'
    memory-size = '4K'
    directory-cache = 2)");
  const Record run = run_stream(machine, R"(
    core 0:
      ld [0x100], %r1; await written; ld [0x100], %r1; expect %r1 == 6
    core 519:
      ld [0x100], %r1; await written; ld [0x100], %r1; expect %r1 == 6
    core 1:
      at 1000; ld [0x140], %r1; st 6, [0x100]; membar; signal written)",
                                {.stalls = 30});
  CHECK(run.messages(0x100).at(2) ==
        "GetX from 1, Full to 0, Full to 519, Ack from 0, Ack from 519, GrantM to 1");
}

TEST_CASE("long: the DRAM refuses a burst that AXI3 does not allow" * doctest::skip()) {
  for (const auto& [fault, message] : std::vector<std::pair<Fault, std::string>>{
           {{"atomesh_axi_address.v", "{4'b0, len_q}", "{4'b1, len_q}"}, "AXI3's 16 beats"},
           {{"atomesh_axi_writer.v", "axi_wlast_o = ", "axi_wlast_o = beat_number_o == 1 || "},
            "wlast does not agree with awlen"}}) {
    CHECK_THROWS_WITH(std::ignore = kDram.with({fault}).start({}),
                      doctest::Contains(message.c_str()));
  }
}

}  // namespace
}  // namespace atomesh::test
