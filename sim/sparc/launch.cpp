#include "sim/sparc/launch.hpp"

#include <chrono>

#include <fmt/core.h>

#include "sim/sparc/cores.hpp"

namespace atomesh::sim::sparc {
namespace {

tb::Ending verdict_of(const Process& process) {
  if (const auto& failure = process.board.failure()) {
    return {tb::Verdict::Wrong, fmt::format("{}: core {}: {}", process.place(failure->caller),
                                            failure->core, failure->message)};
  }
  const int status = process.board.exit_status().value_or(0);
  if (status == 0) return {};
  return {tb::Verdict::Wrong, fmt::format("the program exited with status {}", status)};
}

}  // namespace

tb::Outcome launch(const Launch& program, const gen::System& system, const tb::Platform& platform,
                   const Console& console, FastForward limits,
                   const std::function<tb::Outcome(tb::Workload)>& play, ProgramResult& result) {
  Process process(program.executable, system, program.arguments, console);
  const auto skip = [&](bool until_region) {
    if (!program.fast_forwards || process.board.has_stopped()) return tb::Ending{};
    limits.until_region = until_region;
    const auto start = std::chrono::steady_clock::now();
    tb::Ending ending = fast_forward(process, platform, limits, result.fast_forwarded);
    result.fast_forward_seconds +=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return ending;
  };

  tb::Ending ending = skip(/*until_region=*/true);
  Tally tally;
  tb::Outcome outcome = play(ending.verdict == tb::Verdict::Pass
                                 ? on_the_rtl(process, platform, program.fast_forwards, tally)
                                 : tb::Workload{});
  if (ending.verdict == tb::Verdict::Pass) ending = {outcome.verdict, outcome.message};
  process.board.carry_time_over(outcome.cycles);
  if (ending.verdict == tb::Verdict::Pass) ending = skip(/*until_region=*/false);
  if (ending.verdict == tb::Verdict::Pass) ending = verdict_of(process);
  process.board.flush_all();

  result.arguments.assign(program.arguments.begin() + 1, program.arguments.end());
  result.exit_status = process.board.exit_status();
  result.inputs = process.board.inputs();
  result.instructions = tally.instructions;
  if (tally.region_began) {
    result.region_cycles = tally.region_ended.value_or(outcome.cycles) - *tally.region_began;
  }
  outcome.verdict = ending.verdict;
  outcome.message = std::move(ending.message);
  return outcome;
}

std::string names_in(const Executable& executable, const gen::System& system, Span span) {
  const gen::Regions regions(system);
  if (span.start == span.end || span.start >= system.memory_size.count) return "";
  if (span.start >= regions.stacks) {
    return fmt::format("stack of core {}", (span.start - regions.stacks) / regions.stack_bytes);
  }
  return span.start >= executable.data.end ? "heap" : executable.names_in(span);
}

}  // namespace atomesh::sim::sparc
