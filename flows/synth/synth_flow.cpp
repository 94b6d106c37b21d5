#include "flows/synth/synth_flow.hpp"

#include <fstream>

#include <fmt/format.h>

#include "flows/board/litex.hpp"
#include "flows/synth/design_copy.hpp"
#include "flows/synth/placer.hpp"
#include "gen/config/user_rtl.hpp"
#include "gen/emit/cluster.hpp"
#include "gen/emit/generate.hpp"
#include "gen/output/output.hpp"
#include "sim/model/compile/policy_check.hpp"
#include "sim/model/model.hpp"
#include "support/staged_files.hpp"
#include "support/tool_error.hpp"
#include "support/work_folder.hpp"

namespace atomesh::flows::synth {
namespace {

void write_inputs(const Synthesis& synthesis, const ToolRunner& tools) {
  const auto generate = synthesis.with_cpus ? gen::generate_cluster : gen::generate;
  gen::Files design = synthesis.system.rtl ? design_copy(synthesis) : generate(synthesis.system);
  const gen::Files inputs = synthesis.inputs(design);
  gen::write_design(tools.design(), synthesis.system, std::move(design));
  // Nothing of an earlier run may pass for a result of this one.
  for (const char* name :
       {"counted.json", "netlist.json", "timing.json", "routed.config", "self_test.bit", "soc.bit",
        "yosys.log", "nextpnr.log", "ecppack.log", "vivado.log"}) {
    std::filesystem::remove(tools.file(name));
  }
  support::StagedFiles staging;
  for (const auto& [name, text] : inputs) staging.add(tools.file(name), text);
  staging.commit();

  if (!synthesis.with_cpus || !synthesis.board) return;
  board::write_soc({.board = synthesis.board->name,
                    .mhz = synthesis.clock_mhz,
                    .design = tools.design(),
                    .output = tools.file("")},
                   tools.progress_of("LiteX", "Building the SoC and its BIOS"));
}

/// Throws the error in Yosys's log as bad input, if it is about a line or a module.
void refuse_users_error(const gen::UserRtl& rtl, const ToolRunner& tools) {
  tools.scan_log("yosys", R"(^(\S+:\d+)\S*: ERROR: (.*))", [&](const std::smatch& match) {
    throw std::invalid_argument(rtl.placed(match.format("$1: $2")));
  });
  tools.scan_log("yosys", "^ERROR: (Module .*)", [&](const std::smatch& match) {
    throw std::invalid_argument(fmt::format("{}: {}", rtl.folder, match.str(1)));
  });
}

Utilization synthesize(const FlowOptions& options, const std::string& yosys,
                       const ToolRunner& tools) {
  const Synthesis& synthesis = options.synthesis;
  try {
    tools.call("yosys", "Synthesizing", {yosys, "-s", tools.argument("yosys.ys")});
  } catch (const support::ToolError&) {
    if (synthesis.system.rtl) refuse_users_error(*synthesis.system.rtl, tools);
    sim::check_policy_in_yosys(synthesis.system, yosys, options.interrupt);
    throw;
  }
  std::ifstream netlist(tools.file("counted.json"));
  try {
    return take_utilization(synthesis, netlist);
  } catch (const std::exception& error) {
    tools.fail("yosys", fmt::format("left no netlist that can be counted ({})", error.what()));
  }
}

std::string misfit(const Area& area, const Part& part) {
  const std::string block_rams = shortage("block RAMs", area.block_rams, part.block_rams);
  return block_rams.empty() ? shortage("LUTs", area.luts, part.luts) : block_rams;
}

}  // namespace

FlowResult run_flow(const FlowOptions& options) {
  const Synthesis& synthesis = options.synthesis;
  const std::string yosys = needed_tool("yosys", "on Debian, `apt-get install yosys`");
  const Placer placer(options);
  if (synthesis.with_cpus) board::require_litex_tools();
  if (synthesis.system.rtl && options.folder) require_apart(*synthesis.system.rtl, *options.folder);

  std::optional<support::WorkFolder> scratch;
  const ToolRunner tools(options,
                         options.folder ? *options.folder : scratch.emplace("synth").path());
  FlowResult result;
  try {
    write_inputs(synthesis, tools);
    const Area& area = result.utilization.emplace(synthesize(options, yosys, tools)).total;
    result.misfit = misfit(area, synthesis.target.part);
    if (options.place && result.misfit.empty()) placer.place(tools, result);
  } catch (const sim::BuildInterrupted&) {
    result.interrupted = true;
  } catch (const support::ToolError&) {
    if (scratch) scratch->keep();
    throw;
  }
  return result;
}

}  // namespace atomesh::flows::synth
