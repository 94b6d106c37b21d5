// --rtl DIR. Each edit needs a model of its own, so most cases are long.
#include <regex>

#include <doctest/doctest.h>

#include "tests/cli/refused.hpp"
#include "tests/cli/run_folder.hpp"

namespace atomesh::test {
namespace {

struct OwnRtl : RunFolder {
  void generate(const std::string& flags = "--cores 2 --banks 1 --network bus --cache-size 128") {
    REQUIRE(shell("\"$0\" gen -o design " + flags).status == 0);
  }

  /// Replaces the first match.
  void edit(const std::string& name, const std::string& pattern, const std::string& by) {
    const std::string before = read("design/" + name);
    const std::string after = std::regex_replace(before, std::regex(pattern), by,
                                                 std::regex_constants::format_first_only);
    REQUIRE_MESSAGE(after != before, pattern);
    write("design/" + name, after);
  }

  /// Runs a command on the design, which it must leave as it is. Returns all that it printed.
  std::string atomesh(int status, const std::string& arguments) {
    const auto before = files("design");
    const Finished finished = shell("\"$0\" " + arguments + " --rtl design");
    INFO(arguments, ": ", finished.out, finished.err);
    CHECK(finished.status == status);
    CHECK(files("design") == before);
    return finished.out + finished.err;
  }
};

TEST_CASE_FIXTURE(OwnRtl, "what does not suit the user's design is bad input") {
  generate();
  CHECK(has_text(atomesh(2, "progress --cores 4"), "the design in design has cores = 2"));
  CHECK(has_text(atomesh(2, "build --engine tiled"), "allowed with --rtl: flat"));
  CHECK(has_text(atomesh(2, "run counter --json design/rtl/atomesh_l1.v"), "a file of --rtl"));
  CHECK(has_text(atomesh(2, "synth --target xc7 -o design/area"), "inside the design"));

  write("suite.toml", "workloads = ['counter', 'traffic']\nsystem = { cores = [2, 3] }");
  const std::string listed = atomesh(0, "regress suite.toml --list");
  CHECK(has_text(listed, " run counter --rtl design --cores 2 --seed 1\n"));
  CHECK(has_text(listed, "skipped: counter --rtl design --cores 3\n"));
  CHECK(has_text(listed, "skipped: traffic --rtl design --cores 2\n"));
  write("suite.toml", "workloads = ['counter']\nsystem = { cores = 3 }");
  CHECK(has_text(atomesh(2, "sweep suite.toml -o out"), "no job fits"));

  write("my ip/bad.v", "module bad;\n  wire a b;\nendmodule\n");
  edit("files.f", "$", "\"../my ip/bad.v\"");
  CHECK(has_text(atomesh(2, "run counter"), "atomesh: my ip/bad.v:2: syntax error"));
  write("design/files.f", "");
  CHECK(has_text(atomesh(2, "run counter"),
                 "files.f: no file in this list has the module atomesh_top"));
}

TEST_CASE_FIXTURE(OwnRtl, "long: a top with other ports or sizes is refused" * doctest::skip()) {
  generate();
  const std::string top = read("design/rtl/atomesh_top.v");
  const auto refusal = [&](const std::string& pattern, const std::string& by) {
    write("design/rtl/atomesh_top.v", top);
    edit("rtl/atomesh_top.v", pattern, by);
    return atomesh(2, "build");
  };
  CHECK(has_text(refusal("wire rst_i,", "$& input wire scan_i,"), "the new port scan_i"));
  CHECK(has_text(refusal("CORES\\*2-1(?=:0\\] req_size_i)", "CORES*3-1"),
                 "port req_size_i has 6 bits, and the simulator needs 4"));
  CHECK(has_text(refusal("phase_o\n\\);", "state_o);\nwire [63:0] phase_o;"),
                 "'phase_o'; keep its ports"));

  write("design/rtl/atomesh_top.v", top);
  edit("rtl/atomesh_defs.v", "WAYS += 1,", "WAYS = 1 + 1,");
  CHECK(has_text(atomesh(2, "build"), "WAYS is 2, and not 1"));
  write("design/mine.v", "module atomesh_fifo; endmodule");
  edit("files.f", "$", "mine.v");
  CHECK(has_text(atomesh(2, "build"), "design/mine.v:1: Duplicate declaration"));
}

TEST_CASE_FIXTURE(OwnRtl,
                  "long: a missing abort fails the regression, with a stream that repeats it" *
                      doctest::skip()) {
  generate("");
  write("study.toml", "workloads = ['dirty-reader']");
  CHECK(has_text(atomesh(0, "regress --jobs 1"), "RTL of design: as generated\n"));
  atomesh(0, "sweep study.toml -o results");
  atomesh(0, "explain dirty-reader --abort 1");
  run(0, {"random", "--set", "stalls=20"});
  const auto cycles = result().at("cycles");
  atomesh(0, "run random --set stalls=20 --json result.json");
  CHECK(result().at("cycles") == cycles);

  edit("rtl/atomesh_l1_table.v", "(// row yield_dirty\\b(?:.*\n)+?) *tx_o = .*\n", "$1");
  atomesh(1, "run random --json result.json --report report.html");
  CHECK(result().at("rtl").at("edited") == nlohmann::json{"rtl/atomesh_l1_table.v"});
  CHECK(has_text(atomesh(2, "explain dirty-reader --abort 1"), "--abort 1"));
  CHECK(has_text(atomesh(1, "sweep study.toml -o results"), "as the design has changed"));
  CHECK(has_text(read("results/results.csv"), ",edited rtl/atomesh_l1_table.v"));

  const std::string said = atomesh(1, "regress --jobs 1 --shrink-seconds 2 --junit junit.xml");
  CHECK(has_text(said, "skipped: wait-chain --rtl design\n  it is written for write-through"));
  CHECK(has_text(said, "never reached: "));
  CHECK(has_text(read("junit.xml"), "design: edited rtl/atomesh_l1_table.v"));
  std::smatch shrunk;
  REQUIRE(std::regex_search(said, shrunk, std::regex("shrunk: (\\S+ run \\S+/random-.*)")));
  CHECK(shell(shrunk[1]).status == 1);
  remove_all(path() / "design");
  generate("");
  CHECK(shell(shrunk[1]).status == 0);
}

TEST_CASE_FIXTURE(OwnRtl, "long: a fault in the design's protocol file skips no scenario" *
                              doctest::skip()) {
  write("bad.protocol",
        "include write-back\ncache\nchange yield_dirty: then snoop_rsp.Ack line.Supply\n");
  generate("--cores 2 --protocol bad.protocol");
  CHECK(has_text(atomesh(0, "regress --list"), " run dirty-reader --rtl design "));
}

TEST_CASE_FIXTURE(OwnRtl, "long: edits may break the rules of the tiled engine" * doctest::skip()) {
  generate("--cores 2 --banks 1 --network bus --cache-size 128 --memory axi --prefix my");
  // No unit is ever idle, reset is longer, the DRAM must wait, and a new output raises a warning.
  edit("rtl/my_top.v", "(assign observe_o = )(.*);",
       "$1$2 & ~(1 << CORES * L1_STRIDE | 1 << L1_STRIDE | 1);");
  edit("rtl/my_top.v", "wire rst_i,", "$& output wire [1:0] debug_o,");
  edit("rtl/my_top.v", "assign ready_o = (.*);",
       "my_delay u_delay (clk_i, rst_i, $1, ready_o);\nassign debug_o = 32'd77;");
  edit("rtl/my_top.v", R"(\(axi_rvalid_i\[b\]\))", "(axi_rvalid_i[b] && now_q[0])");
  edit("rtl/my_top.v", R"(\(axi_rready_o\[b\]\))", "()");
  edit("rtl/my_top.v", "my_bank_unit #", "assign axi_rready_o[b] = now_q[0];\n$&");
  edit("files.f", "$", "+define+ROM=\"rom.hex\" ../ip/delay.sv");
  write("design/rom.hex", "1000\n");
  write("ip/delay.sv", R"(module my_delay (input clk, rst, in, output out);
  logic [15:0] rom[1], count;
  initial $readmemh("rom.hex", rom);
  always_ff @(posedge clk) count <= #1 rst ? 0 : count + (count != rom[0]);
  assign out = in && count == rom[0];
  always @(posedge clk) if (!rst) assert (rom[0] == 'h1000);
endmodule)");
  CHECK(has_text(atomesh(0, "run random --set stalls=20"), "added ../ip/delay.sv, rom.hex"));
  write("design/rom.hex", "2000\n");
  CHECK(has_text(atomesh(1, "run random"), "ip/delay.sv:6 has ended the simulation"));
}

TEST_CASE_FIXTURE(OwnRtl,
                  "long: a response that follows the next request fails" * doctest::skip()) {
  generate();
  edit("rtl/atomesh_top.v", R"(\(rsp_valid_o\[c\]\))", "(valid)");
  edit("rtl/atomesh_top.v", "atomesh_l1_unit #",
       "wire valid;\nassign rsp_valid_o[c] = valid && !req_valid_i[c];\n$&");
  CHECK(has_text(atomesh(1, "run counter"), "depends on an input of that cycle"));
}

TEST_CASE_FIXTURE(OwnRtl, "long: an edited RAM of the banks is simulated" * doctest::skip()) {
  generate();
  edit("rtl/atomesh_bank_ram.v", "$", "// mine\n");
  atomesh(0, "run bank");
  atomesh(0, "run random");
  CHECK(
      has_text(atomesh(0, "progress --contest friendly-fire"), " run friendly-fire --rtl design "));
  edit("rtl/atomesh_bank_ram.v", ": write_data_i\\)", ": write_data_i | (LANES > 1 ? 256 : 0))");
  atomesh(1, "run random");
}

TEST_CASE_FIXTURE(OwnRtl, "long: a waveform has the user's signals" * doctest::skip()) {
  generate();
  edit("rtl/atomesh_top.v", "assign ready_o", "wire my_probe = |req_valid_i;\n$&");
  // No table has this row.
  edit("rtl/atomesh_l1_table.v", "(// row fill_shared\\s+row_o = 8'd)\\d+", "$01255");
  atomesh(0, "run writer-aborts-reader --wave abort.vcd --wave-around 1 --report report.html");
  CHECK(has_text(read("abort.vcd"), " my_probe "));
}

TEST_CASE_FIXTURE(OwnRtl, "long: C programs run on an edited design" * doctest::skip()) {
  generate("--cpu vexriscv --cores 2 --prefix my");
  edit("rtl/my_l1.v", "endmodule", "initial $$display(\"my cache\");\n$&");
  edit("cluster/my_cpu_tile.v", "endmodule", "initial $$display(\"my tile\");\n$&");
  const std::string compile = R"("$0" cc -O2 )" ATOMESH_SOURCE_DIR "/docs/examples/counter.c";
  REQUIRE(shell(compile + " -o sparc.elf && " + compile + " --cpu vexriscv -o riscv.elf").status ==
          0);
  CHECK(has_text(atomesh(0, "run sparc.elf"), "my cache"));
  CHECK(has_text(atomesh(0, "run riscv.elf"), "my tile"));
}

TEST_CASE_FIXTURE(OwnRtl, "long: synthesis counts the user's logic" * doctest::skip()) {
  generate("--cores 1 --network bus --tm off --cache-size 64 --memory-size 4K");
  write("ip/wide.v", R"(module wide (input wire clk, output wire out);
  reg [`BITS-1:0] count;
  always @(posedge clk) count <= count + 1;
  assign out = &count;
endmodule
)");
  edit("files.f", "$", "+define+BITS=3000 ../ip/wide.v");
  edit("rtl/atomesh_top.v", "assign ready_o = .*;", "wide u_wide (clk_i, ready_o);");
  atomesh(0, "synth --target ice40 --no-place --json result.json -o copy");
  CHECK(result().at("flip_flops") > 3000);
  CHECK(result().at("rtl").at("added") == nlohmann::json{"../ip/wide.v"});

  write("ip/wide.v", "module wide;\n  wire a b;\nendmodule\n");
  CHECK(has_text(atomesh(2, "synth --target ice40 --no-place"), "ip/wide.v:2: syntax error"));

  write("ip/wide.v", "");
  edit("board/atomesh_uart.v", "^", "wire a b;\n");
  CHECK(has_text(atomesh(2, "synth --board ulx3s --no-place"), "design/board/atomesh_uart.v:1: "));
}

}  // namespace
}  // namespace atomesh::test
