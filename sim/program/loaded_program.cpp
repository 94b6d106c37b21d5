#include "sim/program/loaded_program.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "sim/program/program_loader.hpp"

namespace atomesh::sim {

LoadedProgram::LoadedProgram(std::shared_ptr<const Executable> program, const gen::System& system,
                             const std::vector<std::string>& arguments, const Console& console)
    : executable(std::move(program)),
      memory(initial_memory(*executable, system, arguments)),
      devices(system.cores, console),
      arguments_(arguments.begin() + 1, arguments.end()),
      saves_files_(console.saves_files) {}

void LoadedProgram::count_markers(const Markers& markers, bool are_final) {
  if (markers.begins > 0) in_region = true;
  if (!are_final) return;
  open_markers += markers.begins;
  open_markers -= std::min(open_markers, markers.ends);
  if (markers.ends > 0) in_region = open_markers > 0;
}

void LoadedProgram::conclude(tb::Outcome& outcome, RtlStatistics statistics,
                             ProgramResult& result) {
  if (outcome.verdict == tb::Verdict::Pass) {
    outcome.message = complaint();
    if (!outcome.message.empty()) outcome.verdict = tb::Verdict::Wrong;
  }
  devices.flush_all();
  statistics.end_region(outcome.last_cycle());

  result.cpu = executable->cpu;
  result.arguments = arguments_;
  result.exit_status = devices.exit_status();
  result.inputs = devices.inputs();
  result.outputs = devices.files().outputs();
  result.outputs_saved = saves_files_ && outcome.verdict != tb::Verdict::Interrupted;
  if (result.outputs_saved) devices.files().save();
  result.instructions = statistics.instructions;
  result.regions = std::move(statistics.regions);
}

std::string LoadedProgram::complaint() const {
  if (const auto& failure = devices.failure()) {
    return fmt::format("{}: core {}: {}", executable->place(failure->caller), failure->core,
                       failure->message);
  }
  const int status = devices.exit_status().value_or(0);
  return status == 0 ? "" : fmt::format("the program exited with status {}", status);
}

}  // namespace atomesh::sim
