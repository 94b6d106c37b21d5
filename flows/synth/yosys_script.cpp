#include "flows/synth/yosys_script.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "gen/emit/generate.hpp"
#include "gen/emit/verilog.hpp"
#include "gen/hardware/top_ports.hpp"
#include "support/python.hpp"

namespace atomesh::flows::synth {
namespace {

constexpr std::string_view kRigText = R"(module atomesh_rig (
    input  wire clk_i,
    input  wire chain_i,
    output wire chain_o
);
  reg [{last}:0] chain_q, caught_q;
  wire [{last}:0] outputs;
  wire rst_i = chain_q[0];

  assign outputs[{last}:{outputs}] = 0;
  assign chain_o = chain_q[{last}];

  always @(posedge clk_i) begin
    caught_q <= outputs;
    chain_q  <= {{chain_q[{last}-1:0], chain_i}} ^ caught_q;
  end

{top}endmodule
)";

std::string emit_rig(const gen::System& system) {
  const gen::Interface top = gen::top_interface(system);
  unsigned inputs = 1;  // The reset.
  unsigned outputs = 0;
  std::vector<gen::Connection> connections;
  connections.reserve(top.ports.size());
  for (const gen::Port& port : top.ports) {
    unsigned& used = port.is_input() ? inputs : outputs;
    connections.push_back(
        {port.name,
         fmt::format("{}[{}+:{}]", port.is_input() ? "chain_q" : "outputs", used, port.width)});
    used += port.width;
  }
  return gen::source_file(
      "// Puts a register on each port of the top, so that all its paths are timed on three "
      "pins.\n",
      fmt::format(kRigText, fmt::arg("last", std::max(inputs, outputs)),
                  fmt::arg("outputs", outputs),
                  fmt::arg("top", gen::instance(top.module, {}, "u_top", connections))));
}

}  // namespace

std::string Synthesis::folder() const {
  return fmt::format("synth/{}/", board ? board->name : target.name);
}

Subject Synthesis::subject() const {
  if (!board) return {"system", "files.f", gen::with_prefix("atomesh_top", system.prefix), "", ""};
  if (with_cpus)
    return {"SoC", "cluster/cluster.f", "soc", folder() + "gateware/soc.lpf", "soc.bit"};
  return {"self-test", "board/self_test.f", gen::with_prefix(board->top, system.prefix),
          "board/" + board->name + ".lpf", "self_test.bit"};
}

gen::Files Synthesis::inputs(const gen::Files& design) const {
  const std::string counted = subject().counted_module;
  std::string sources = design.at(subject().file_list);
  std::replace(sources.begin(), sources.end(), '\n', ' ');
  const bool has_system_verilog = sources.find(".sv ") != std::string::npos;
  std::string script =
      fmt::format("read_verilog {}-Irtl {}", has_system_verilog ? "-sv " : "", sources);

  gen::Files files;
  std::string top = counted;
  if (with_cpus) {
    script +=
        fmt::format("\"{}\" {}gateware/soc.v\n", support::vexriscv_verilog().string(), folder());
  } else if (board) {
    script += fmt::format("board/{0}.v\nchparam -set MHZ {1} {0}\n", top, clock_mhz);
  } else {
    // The system is flattened within itself, but nothing is optimized across its ports.
    top = system.prefix + "_rig";
    files.emplace(top + ".v", gen::with_prefix(emit_rig(system), system.prefix));
    script +=
        fmt::format("{}{}.v\nsetattr -mod -set keep_hierarchy 1 {}\n", folder(), top, counted);
  }
  script += fmt::format(fmt::runtime(target.mapping), fmt::arg("top", top));
  script += fmt::format("\nstat\ncheck -assert\nblackbox =A:whitebox\njson -o {}counted.json {}\n",
                        folder(), counted);
  if (!target.nextpnr.empty()) {
    script += fmt::format(
        "setattr -mod -unset keep_hierarchy\nflatten\nwrite_json {}netlist.json\n", folder());
  }
  files.emplace("yosys.ys", script);
  return files;
}

}  // namespace atomesh::flows::synth
