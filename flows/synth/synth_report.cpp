#include "flows/synth/synth_report.hpp"

#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "gen/config/describe.hpp"
#include "gen/config/user_rtl.hpp"

namespace atomesh::flows::synth {
namespace {

constexpr int kFlowFormat = 1;
constexpr std::string_view kRow = "{:<8}{:>6}{:>9}{:>9}{:>12}{:>12}{:>7}\n";

std::string area_row(std::string_view kind, unsigned units, const Area& area) {
  return fmt::format(kRow, kind, units == 0 ? "" : std::to_string(units), area.luts, area.ram_luts,
                     area.flip_flops, area.block_rams, area.logic_depth);
}

nlohmann::ordered_json area_json(const Area& area) {
  return {{"luts", area.luts},
          {"ram_luts", area.ram_luts},
          {"flip_flops", area.flip_flops},
          {"block_rams", area.block_rams},
          {"logic_depth", area.logic_depth}};
}

/// Rounds down, so that a clock that was missed never looks met.
double rounded_mhz(double mhz) { return std::floor(mhz * 100) / 100; }

}  // namespace

std::string flow_summary(const Synthesis& synthesis, const FlowResult& result) {
  if (!result.utilization) return "";
  std::string text =
      fmt::format(kRow, "", "units", "LUTs", "as RAM", "flip-flops", "block RAMs", "depth");
  for (const Share& share : result.utilization->shares) {
    text += area_row(share.kind, share.units, share.area);
  }
  text += area_row("total", 0, result.utilization->total) + "\n";

  if (const auto& rtl = synthesis.system.rtl) text += fmt::format("RTL of {}\n", rtl->summary());
  const Part& part = synthesis.target.part;
  text += result.misfit.empty()
              ? fmt::format("The {} has {} LUTs and {} block RAMs.\n", part.name, part.luts,
                            part.block_rams)
              : fmt::format("The design does not fit the {}: {}.\n", part.name, result.misfit);
  if (result.fmax_mhz) text += fmt::format("Fmax is {:.2f} MHz.\n", rounded_mhz(*result.fmax_mhz));
  if (result.bitstream) {
    text += fmt::format("The {}'s bitstream, for {} MHz, is {}.\n", synthesis.subject().name,
                        synthesis.clock_mhz, result.bitstream->string());
  }
  return text;
}

std::string flow_json(const Synthesis& synthesis, const FlowResult& result) {
  nlohmann::ordered_json json{{"format", kFlowFormat},
                              {"interrupted", result.interrupted},
                              {"system", gen::to_json(synthesis.system)},
                              {"target", synthesis.target.name},
                              {"part", synthesis.target.part.name}};
  if (synthesis.system.rtl) json["rtl"] = synthesis.system.rtl->json();
  if (synthesis.board) json["board"] = synthesis.board->name;
  if (synthesis.with_cpus) json["cpu"] = "vexriscv";
  if (result.utilization) {
    json.update(area_json(result.utilization->total));
    for (const Share& share : result.utilization->shares) {
      auto& entry = json["units"][share.kind];
      entry["count"] = share.units;
      entry.update(area_json(share.area));
    }
    json["fits"] = result.misfit.empty();
  }
  if (result.fmax_mhz) json["fmax_mhz"] = rounded_mhz(*result.fmax_mhz);
  if (result.bitstream) json["bitstream"] = result.bitstream->string();
  return json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

}  // namespace atomesh::flows::synth
