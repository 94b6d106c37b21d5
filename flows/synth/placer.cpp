#include "flows/synth/placer.hpp"

#include <fstream>

#include <nlohmann/json.hpp>

#include "support/external_tools.hpp"
#include "support/tool_error.hpp"

namespace atomesh::flows::synth {
namespace {

/// LUTs, flip-flops and carries share cells, so only packing shows whether a tight design fits.
std::string misfit_in_nextpnr(const ToolRunner& tools) {
  std::string misfit;
  tools.scan_log("nextpnr", R"((\w+): +(\d+)/ *(\d+) +\d+%)", [&](const std::smatch& match) {
    if (!misfit.empty()) return;
    misfit = shortage(match.str(1) + " cells", std::stoul(match[2]), std::stoul(match[3]));
  });
  tools.scan_log("nextpnr", "Unable to find legal placement", [&](const std::smatch&) {
    if (misfit.empty()) misfit = "nextpnr finds no place for some cells";
  });
  return misfit;
}

double fmax_in_nextpnr(const ToolRunner& tools) {
  std::ifstream file(tools.file("timing.json"));
  try {
    const nlohmann::json clocks = nlohmann::json::parse(file).at("fmax");
    if (clocks.size() == 1) return clocks.front().at("achieved");
  } catch (const nlohmann::json::exception&) {
    tools.fail("nextpnr", "left no timing report");
  }
  tools.fail("nextpnr", "did not time exactly one clock");
}

std::filesystem::path bitstream_of(const std::string& tool, const ToolRunner& tools,
                                   const Subject& subject) {
  std::filesystem::path file = tools.file(subject.bitstream);
  if (!exists(file)) tools.fail(tool, "left no bitstream");
  return file;
}

}  // namespace

Placer::Placer(const FlowOptions& options) : synthesis_(options.synthesis), seed_(options.seed) {
  const Target& target = synthesis_.target;
  if (!options.place || target.nextpnr.empty()) return;
  const std::string source = target.nextpnr_source + ", or pass --no-place";
  nextpnr_ = needed_tool(target.nextpnr.front(), source);
  if (synthesis_.board) packer_ = needed_tool("ecppack", source);
}

void Placer::place(const ToolRunner& tools, FlowResult& result) const {
  if (!nextpnr_.empty()) {
    place_with_nextpnr(tools, result);
  } else if (synthesis_.board && !synthesis_.with_cpus) {
    place_with_vivado(tools, *synthesis_.board, result);
  }
}

void Placer::place_with_nextpnr(const ToolRunner& tools, FlowResult& result) const {
  const Subject subject = synthesis_.subject();
  const std::string routed = tools.argument("routed.config");
  std::vector<std::string> command = synthesis_.target.nextpnr;
  command.front() = nextpnr_;
  command.insert(command.end(),
                 {"--json", tools.argument("netlist.json"), "--report",
                  tools.argument("timing.json"), "--freq", std::to_string(synthesis_.clock_mhz),
                  "--seed", std::to_string(seed_), "--timing-allow-fail"});
  // The last has the router try again on paths that miss the clock.
  if (synthesis_.board)
    command.insert(command.end(), {"--lpf", subject.pins, "--textcfg", routed, "--tmg-ripup"});
  try {
    tools.call("nextpnr", "Placing and routing", command);
  } catch (const support::ToolError&) {
    result.misfit = misfit_in_nextpnr(tools);
    if (result.misfit.empty()) throw;
    return;
  }

  const double fmax = fmax_in_nextpnr(tools);
  result.fmax_mhz = fmax;
  if (!synthesis_.board || fmax < synthesis_.clock_mhz) return;
  tools.call("ecppack", "Packing",
             {packer_, "--compress", routed, tools.argument(subject.bitstream)});
  result.bitstream = bitstream_of("ecppack", tools, subject);
}

void Placer::place_with_vivado(const ToolRunner& tools, const board::Board& board,
                               FlowResult& result) const {
  const auto vivado = support::find_on_path("vivado");
  result.lacks_vivado = !vivado;
  if (!vivado) return;
  tools.call("vivado", "Building",
             {vivado->string(), "-mode", "batch", "-nolog", "-nojournal", "-source",
              "board/" + board.name + ".tcl", "-tclargs", std::to_string(synthesis_.clock_mhz)});
  tools.scan_log("vivado", R"(^Fmax: (\d+(\.\d+)?) MHz)",
                 [&](const std::smatch& match) { result.fmax_mhz = std::stod(match[1]); });
  if (!result.fmax_mhz) tools.fail("vivado", "reported no Fmax");
  if (*result.fmax_mhz >= synthesis_.clock_mhz)
    result.bitstream = bitstream_of("vivado", tools, synthesis_.subject());
}

}  // namespace atomesh::flows::synth
