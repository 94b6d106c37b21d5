#include "sim/run/workload_kinds/program_details.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace atomesh::sim {
namespace {

constexpr std::size_t kRegionsListed = 8;

tb::Cycle cycles_in(const std::vector<Region>& regions) {
  tb::Cycle cycles = 0;
  for (const Region& region : regions) cycles += region.cycles;
  return cycles;
}

std::string regions_summary(const std::vector<Region>& regions) {
  if (regions.empty()) return "regions   none\n";
  if (regions.size() == 1) return fmt::format("region    {} cycles\n", regions.front().cycles);
  std::string text =
      fmt::format("regions   {}, with {} cycles\n", regions.size(), cycles_in(regions));
  for (std::size_t index = 0; index < std::min(regions.size(), kRegionsListed); ++index) {
    const Region& region = regions[index];
    text += fmt::format("  {:<8}{} cycles, {} instructions, {} commits, {} aborts\n", index + 1,
                        region.cycles, region.instructions, region.commits, region.aborts);
  }
  if (regions.size() <= kRegionsListed) return text;
  return fmt::format("{}  and {} more, which --json lists\n", text,
                     regions.size() - kRegionsListed);
}

std::string interrupts_summary(const std::optional<AbortInterrupts>& interrupts) {
  if (!interrupts) return "";
  return fmt::format("recovery  {} interrupts, of which {} ended in a reset\n", interrupts->raised,
                     interrupts->ended_in_reset);
}

std::string files_summary(const ProgramResult& program) {
  if (program.outputs.empty()) return "";
  return fmt::format("files     {} written or removed{}\n", program.outputs.size(),
                     program.outputs_saved ? "" : ", in memory only");
}

class ProgramDetails final : public Result::Details {
 public:
  explicit ProgramDetails(ProgramResult program) : program_(std::move(program)) {}

  void add_keys(const Result& result, nlohmann::ordered_json& json) const override {
    using Value = nlohmann::ordered_json;
    const auto or_null = [](const auto& value) { return value ? Value(*value) : Value(); };
    const auto listed = [&](const auto& digests) {
      Value files = Value::array();
      for (const auto& [path, digest] : digests) {
        files.push_back({{"path", path}, {"digest", or_null(digest)}});
      }
      return files;
    };
    Value regions = Value::array();
    for (const Region& region : program_.regions) {
      regions.push_back({{"cycles", region.cycles},
                         {"instructions", region.instructions},
                         {"commits", region.commits},
                         {"aborts", region.aborts}});
    }
    json["note"] = result.note;
    json["program"] = {
        {"cpu", name(program_.cpu)},
        {"arguments", program_.arguments},
        {"inputs", listed(program_.inputs)},
        {"outputs", listed(program_.outputs)},
        {"exit_status", or_null(program_.exit_status)},
        {"instructions", program_.instructions},
        {"fast_forwarded", program_.fast_forwarded},
        {"region_cycles", regions.empty() ? Value() : Value(cycles_in(program_.regions))},
        {"regions", regions}};
    if (const auto& interrupts = program_.abort_interrupts) {
      json["program"]["abort_interrupts"] = interrupts->raised;
      json["program"]["interrupts_ended_in_reset"] = interrupts->ended_in_reset;
    }
  }

  [[nodiscard]] std::string summary(const Result& result) const override {
    const std::uint64_t skipped = program_.fast_forwarded;
    return cores_summary(
        result, fmt::format("executed  {} instructions{}\n{}{}{}", program_.instructions,
                            skipped == 0 ? "" : fmt::format(", and {} fast-forwarded", skipped),
                            interrupts_summary(program_.abort_interrupts),
                            regions_summary(program_.regions), files_summary(program_)));
  }

 private:
  ProgramResult program_;
};

}  // namespace

void add_program_details(Result& result, ProgramResult program) {
  if (result.outcome.verdict == tb::Verdict::Pass && program.fast_forwarded > 0 &&
      program.regions.empty()) {
    result.note =
        "no region of interest, so all was fast-forwarded and nothing was measured; call "
        "atomesh_roi_begin(), or give --set fast-forward=off";
  }
  result.host.fast_forward_seconds = program.fast_forward_seconds;
  result.files_read = program.inputs;
  result.details = std::make_shared<ProgramDetails>(std::move(program));
}

}  // namespace atomesh::sim
