#include "sim/sparc/launch.hpp"

#include <chrono>

#include <fmt/core.h>

namespace atomesh::sim::sparc {
namespace {

/// Adds any shortage of cores to the message. After a timeout that is only a hint, as every thread
/// might still have run.
std::string with_cause(const tb::Ending& ending, const Process& process) {
  const std::string cause = process.core_shortage();
  if (cause.empty()) return ending.message;
  switch (ending.verdict) {
    case tb::Verdict::Deadlock:
    case tb::Verdict::Livelock: return fmt::format("{}\n{}", cause, ending.message);
    case tb::Verdict::Timeout: return fmt::format("{}\nSo far, {}", ending.message, cause);
    default: return ending.message;
  }
}

/// The console sees what it would have seen of the set-up.
void resume(Process& process, const Checkpoint& checkpoint, const Console& console) {
  checkpoint.restore(process);
  for (const auto& [path, digest] : process.devices.inputs()) {
    if (console.files.reading) console.files.reading(path);
  }
  for (const auto& [text, is_error] : checkpoint.output) {
    if (console.print) console.print(text, is_error);
  }
}

}  // namespace

tb::Outcome launch(const Launch& program, const gen::System& system, const tb::Platform& platform,
                   const Console& console, const FastForward& limits,
                   const std::function<tb::Outcome(tb::Workload)>& simulate,
                   ProgramResult& result) {
  Process process(program.executable, system, program.arguments, console);
  if (program.checkpoint != nullptr) {
    resume(process, *program.checkpoint, console);
    result.fast_forwarded = program.checkpoint->instructions;
  }
  if (program.observe) program.observe(process);
  tb::Ending ending;
  const auto reach_region = [&] {
    if (process.devices.has_stopped()) return false;
    const auto start = std::chrono::steady_clock::now();
    ending = fast_forward(process, platform, limits, result.fast_forwarded);
    result.fast_forward_seconds +=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return ending.verdict == tb::Verdict::Pass && !process.devices.has_stopped();
  };

  const auto set_up = [&] {
    const bool has_region = program.checkpoint != nullptr || reach_region();
    if (program.after_set_up) {
      program.after_set_up(has_region ? &process : nullptr, result.fast_forwarded);
    }
    return has_region;
  };

  RtlStatistics statistics;
  tb::Workload workload;
  if (!program.fast_forwards) {
    workload = rtl_workload(process, platform, statistics, program.skips_waits);
  } else if (set_up()) {
    workload = rtl_workload(process, platform, statistics, program.skips_waits, reach_region);
  }
  tb::Outcome outcome = simulate(std::move(workload));
  if (outcome.verdict == tb::Verdict::Pass) {
    outcome.verdict = ending.verdict;
    outcome.message = ending.message;
  }
  process.conclude(outcome, std::move(statistics), result);
  outcome.message = with_cause({outcome.verdict, outcome.message}, process);
  return outcome;
}

}  // namespace atomesh::sim::sparc
