// atomesh run: simulates a workload on a system's RTL, and checks it.
#include "sim/run/run.hpp"

#include <cstdio>
#include <stdexcept>

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/engine.hpp"
#include "cli/interrupt.hpp"
#include "cli/progress.hpp"
#include "gen/config/wording.hpp"
#include "sim/run/output_file.hpp"
#include "sim/workloads/experiments.hpp"

namespace atomesh::cli {
namespace {

std::map<std::string, std::string> set_pairs(const std::vector<std::string>& texts) {
  std::map<std::string, std::string> pairs;
  for (const std::string& text : texts) {
    const std::size_t equals = text.find('=');
    if (equals == 0 || equals == std::string::npos) {
      throw std::invalid_argument(
          fmt::format("--set {}: write KEY=VALUE, as in --set stalls=10", gen::echo(text)));
    }
    pairs[text.substr(0, equals)] = text.substr(equals + 1);
  }
  return pairs;
}

sim::RunOptions run_options(const Arguments& arguments) {
  const std::string& workload = arguments.text("WORKLOAD");
  const bool wave_picks_engine = arguments.has("--wave") && !arguments.has("--engine");
  return {.workload = workload,
          .system = arguments.system(sim::workload_system(workload)),
          .seed = arguments.number("--seed").value_or(1),
          .set = set_pairs(arguments.all("--set")),
          .max_cycles = arguments.number("--max-cycles", 1).value_or(tb::kNever),
          .engine = wave_picks_engine ? sim::Engine::Flat : chosen_engine(arguments),
          .json = arguments.optional_text("--json"),
          .history = arguments.optional_text("--history"),
          .wave = arguments.optional_text("--wave"),
          .config = arguments.config_file(),
          .check = !arguments.has("--no-check")};
}

ExitCode exit_code_of(tb::Verdict verdict) {
  switch (verdict) {
    case tb::Verdict::Pass: return ExitCode::Done;
    case tb::Verdict::Wrong: return ExitCode::Wrong;
    case tb::Verdict::Interrupted: return ExitCode::Interrupted;
    default: return ExitCode::NoProgress;
  }
}

ExitCode run_workload(const Arguments& arguments) {
  sim::RunOptions options = run_options(arguments);
  bool stdout_is_taken = false;
  for (const auto& path : {options.json, options.history, options.wave}) {
    stdout_is_taken = stdout_is_taken || (path && sim::is_standard_output(*path));
  }

  ProgressLine line;
  options.progress = [&](std::string_view text) { line.show(text); };
  options.interrupt = &catch_interrupt();
  const sim::Result result = sim::run(options);
  line.clear();

  const tb::Outcome& outcome = result.outcome;
  const std::string summary = sim::summary(result) + sim::experiments_summary(outcome.experiments);
  std::fputs(summary.c_str(), stdout_is_taken ? stderr : stdout);
  if (outcome.verdict != tb::Verdict::Pass) {
    std::fflush(stdout);
    std::fputs(fmt::format("\natomesh: {}: {}\n", name(outcome.verdict), outcome.message).c_str(),
               stderr);
  }
  return exit_code_of(outcome.verdict);
}

const Registration kRun(
    {.name = "run",
     .summary = "Simulate a workload on the system's RTL, and check it",
     .takes_system = true,
     .parameters =
         {{.name = "WORKLOAD", .help = "A built-in workload, a scenario or a .stream file"},
          {.name = "--seed", .value = "N", .help = "Seed of all that is random (1)"},
          {.name = "--set",
           .value = "KEY=VALUE",
           .help = "A setting of the workload, or stalls=PERCENT for random stalls on each link",
           .repeats = true},
          {.name = "--max-cycles", .value = "N", .help = "Stop at this cycle (no limit)"},
          engine_parameter(),
          {.name = "--json", .value = "FILE", .help = "Write the result"},
          {.name = "--history", .value = "FILE", .help = "Write every request and answer, as CSV"},
          {.name = "--wave",
           .value = "FILE",
           .help = "Write a waveform with the flat engine: FST, or VCD if FILE ends in .vcd"},
          {.name = "--no-check", .help = "Leave out the history checker, to measure its cost"}},
     .footer = "Examples:\n"
               "  atomesh run counter --cores 8 --set ops=1000 --json result.json\n"
               "  atomesh run writer-aborts-reader --wave conflict.fst\n"
               "  atomesh run mine.stream --set stalls=20 --seed 7 --history history.csv",
     .run = run_workload});

}  // namespace
}  // namespace atomesh::cli
