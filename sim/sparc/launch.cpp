#include "sim/sparc/launch.hpp"

#include <chrono>

#include <fmt/core.h>

namespace atomesh::sim::sparc {
namespace {

tb::Ending verdict_of(const Process& process) {
  if (const auto& failure = process.devices.failure()) {
    return {tb::Verdict::Wrong, fmt::format("{}: core {}: {}", process.place(failure->caller),
                                            failure->core, failure->message)};
  }
  const int status = process.devices.exit_status().value_or(0);
  if (status == 0) return {};
  return {tb::Verdict::Wrong, fmt::format("the program exited with status {}", status)};
}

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
  if (outcome.verdict != tb::Verdict::Pass) ending = {outcome.verdict, outcome.message};
  if (ending.verdict == tb::Verdict::Pass) ending = verdict_of(process);
  process.devices.flush_all();
  statistics.end_region(outcome.last_cycle());

  result.arguments.assign(program.arguments.begin() + 1, program.arguments.end());
  result.exit_status = process.devices.exit_status();
  result.inputs = process.devices.inputs();
  result.outputs = process.devices.files().outputs();
  result.outputs_saved = console.saves_files && ending.verdict != tb::Verdict::Interrupted;
  if (result.outputs_saved) process.devices.files().save();
  result.instructions = statistics.instructions;
  result.regions = std::move(statistics.regions);
  outcome.verdict = ending.verdict;
  outcome.message = with_cause(ending, process);
  return outcome;
}

std::string names_in(const Executable& executable, const gen::System& system, Span span) {
  const gen::Regions regions(system);
  if (span.start == span.end || span.start >= system.memory_size.count) return "";
  if (span.start >= regions.stacks) {
    return fmt::format("stack of core {}", (span.start - regions.stacks) / regions.stack_bytes);
  }
  span = {executable.base + span.start, executable.base + span.end};
  return span.start >= executable.data.end ? "heap" : executable.names_in(span);
}

}  // namespace atomesh::sim::sparc
