// The self-test, read from its UART, and the counters that it prints.
#include <map>
#include <sstream>

#include "tests/support/generated_design.hpp"

namespace atomesh::test {
namespace {

const std::string kPair =
    "--cores 2 --line-words 2 --cache-size 32 --memory-size 64 --log-size 64 "
    "--log-buffer 8 --backoff-base 4";
constexpr const char* kPassed = "\nPASS\nlights: passed 1, failed 0\n";

std::string terminal(const Design& design, const std::string& options = "") {
  Design::check_silent(
      design.run("iverilog -g2005 -Irtl -c board/self_test.f board/atomesh_self_test_tb.v "
                 "-s atomesh_self_test_tb -o tb.vvp " +
                 options));
  return design.run("vvp -n tb.vvp").out;
}

/// For each core, the counts by the last word of their labels, and all cycles as "cycles".
std::vector<std::map<std::string, unsigned long>> printed_counts(const std::string& text) {
  std::vector<std::map<std::string, unsigned long>> cores;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line == fmt::format("core {}", cores.size())) cores.emplace_back();
    if (!line.starts_with("  ") || cores.empty()) continue;
    const std::vector<std::string> words = words_of(line);
    cores.back()[words[words.size() - 2]] = std::stoul(words.back());
    if (words.front() == "cycles") cores.back()["cycles"] += std::stoul(words.back());
  }
  return cores;
}

void plant(Design& design, const std::string& file, const std::string& right,
           const std::string& wrong) {
  const std::string text = design.folder().read(file);
  REQUIRE(boost::contains(text, right));
  design.folder().write(file, boost::replace_first_copy(text, right, wrong));
}

TEST_CASE("the self-test passes under each protocol, and its counters add up") {
  for (const char* protocol : {"write-back", "write-through"}) {
    const Design design(kPair + " --protocol " + protocol);
    Design::check_silent(design.run(
        "verilator --lint-only -Wall -Irtl -f board/self_test.f --top-module atomesh_board"));
    const std::string text = terminal(design);
    INFO(text);
    CHECK(text.starts_with("Atomesh self-test\n"));
    CHECK(text.ends_with(kPassed));

    auto cores = printed_counts(text);
    REQUIRE(cores.size() == 2);
    for (auto& core : cores) {
      CHECK(core["commits"] == 4 * 4 + 1);
      CHECK(core["explicit"] > 0);
      CHECK(core["rollback"] >= core["explicit"]);
    }
    CHECK(cores[0]["cycles"] == cores[1]["cycles"]);
    CHECK(cores[0]["conflict"] + cores[1]["conflict"] + cores[0]["stall"] + cores[1]["stall"] > 0);
  }
}

TEST_CASE("long: the self-test passes without transactions, and in serial mode on one word" *
          doctest::skip()) {
  for (const std::string& flags :
       {kPair + " --tm off",
        std::string("--cores 2 --banks 1 --line-words 1 --cache-size 8 --memory-size 4 "
                    "--log-size 8 --log-buffer 4 --serial-after 1")}) {
    const std::string text = terminal(Design(flags));
    CHECK_MESSAGE(text.ends_with(kPassed), text);
  }
}

TEST_CASE("long: the self-test reports each kind of planted fault" * doctest::skip()) {
  Design design(kPair);
  std::string verdict;
  SUBCASE("a conflict that dooms nobody") {
    plant(design, "rtl/atomesh_l1_transaction.v", "wire doom_now = ", "wire doom_now = 0 && ");
    verdict = "the accounts do not add up";
  }
  SUBCASE("a RAM with a stuck bit") {
    plant(design, "rtl/atomesh_ram.v", "<= words[read_index_i]",
          "<= words[read_index_i] | 1 << 30");
    verdict = "the accounts do not add up";
  }
  SUBCASE("a request that is refused") {
    plant(design, "rtl/atomesh_top.v", "(req_uncached_i[c])", "(c == 1)");
    verdict = "a response was an error";
  }
  SUBCASE("a network that never moves") {
    plant(design, "rtl/atomesh_top.v", "assign stall = 0", "assign stall = -1");
    verdict = "no progress";
  }
  // As on a board, no assertion is there to speak first.
  const std::string text = terminal(design, "-DSYNTHESIS -Patomesh_self_test_tb.PATIENCE_W=10");
  CHECK_MESSAGE(text.ends_with("\nFAIL: " + verdict + "\nlights: passed 0, failed 1\n"), text);
}

TEST_CASE("long: the self-test passes on the preset for boards" * doctest::skip()) {
  for (const char* protocol : {"write-back", "write-through"}) {
    const std::string text = terminal(Design(std::string("--preset fpga --protocol ") + protocol));
    CHECK_MESSAGE(text.ends_with(kPassed), text);
  }
}

// Of the three families, only iCE40 has a model of its block RAM in Yosys.
TEST_CASE("long: the self-test passes on the netlist after synthesis" * doctest::skip()) {
  Design design(kPair + " --memory-size 1K");
  Design::check_silent(design.yosys(
      "chparam -set ROUNDS 4 -set BIT_CYCLES 2 atomesh_self_test; "
      "synth_ice40 -top atomesh_self_test -run :check; select -assert-min 1 t:SB_RAM40_4K; "
      "setundef -zero -params; splitnets; opt_clean -purge; write_verilog -noattr netlist.v; "
      "write_file cells.v +/ice40/cells_sim.v",
      "board/self_test.f"));
  const Finished compiled = design.run(
      "iverilog -g2012 -Irtl -DNO_ICE40_DEFAULT_ASSIGNMENTS -s atomesh_self_test_tb -o netlist.vvp "
      "board/atomesh_self_test_tb.v netlist.v cells.v");
  REQUIRE_MESSAGE(compiled.status == 0, compiled.err);
  const std::string text = design.run("vvp -n netlist.vvp").out;
  CHECK(text.ends_with(kPassed));
  CHECK(text == terminal(design));
}

constexpr const char* kCounterBench = R"(`include "atomesh_defs.vh"
module bench;
  reg clk = 0, rst = 1, enable = 1, asks = 0, answers = 0, doomed = 0;
  reg [4:0] op, status = 0, index = 0;
  reg [7:0] depth = 0;
  reg [3:0] phase = 0;
  wire [63:0] count;
  atomesh_counters counters (clk, rst, enable, asks, 1'b1, op, answers, status, depth, doomed, phase,
                             index, count);
  always #5 clk = !clk;
  task drive(input [4:0] what, input [4:0] how, input [7:0] deep);
    begin
      {asks, op} = {1'b1, what};
      @(negedge clk) {asks, answers, status, depth} = {2'b01, how, deep};
      @(negedge clk) answers = 0;
    end
  endtask
  task show;
    begin
      enable = 0;
      repeat (2) @(negedge clk);
      repeat (32) begin
        @(negedge clk) if (count !== 0) $write("%0d=%0d ", index, count);
        index = index + 1;
      end
    end
  endtask
  initial begin
    @(posedge clk) @(negedge clk) rst = 0;
    drive(`ATOMESH_OP_END, `ATOMESH_STATUS_ERROR_MISUSE, 0);
    drive(`ATOMESH_OP_LD, `ATOMESH_STATUS_OK, 0);
    phase = `ATOMESH_PHASE_COMMIT;
    drive(`ATOMESH_OP_END, `ATOMESH_STATUS_OK, 1);
    drive(`ATOMESH_OP_END, `ATOMESH_STATUS_OK, 0);
    phase = `ATOMESH_PHASE_ABORTED;
    repeat (2) begin
      doomed = 1;
      drive(`ATOMESH_OP_END, `ATOMESH_STATUS_ABORT_CYCLE, 0);
      drive(`ATOMESH_OP_ST, `ATOMESH_STATUS_ABORT_CYCLE, 0);
      doomed = 0;
      @(negedge clk);
    end
    show;
    rst = 1;
    @(negedge clk) rst = 0;
    $write("reset ");
    show;
    $finish;
  end
endmodule
)";

TEST_CASE("the counters take an abort once, no inner end and no error, and reset clears them") {
  Design design(kPair);
  design.folder().write("bench.v", kCounterBench);
  Design::check_silent(design.run("iverilog -g2005 -Irtl -y rtl bench.v -o bench.vvp"));
  CHECK(design.run("vvp -n bench.vvp").out == "0=1 3=2 16=4 20=4 24=10 reset ");
}

}  // namespace
}  // namespace atomesh::test
