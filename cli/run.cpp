// atomesh run: simulates a workload on a system's RTL, and checks it.
#include "sim/run/run.hpp"

#include <cstdio>

#include "cli/engine.hpp"
#include "cli/workload.hpp"
#include "sim/inspect/report/report.hpp"
#include "sim/run/output_file.hpp"
#include "sim/workloads/experiments.hpp"

namespace atomesh::cli {
namespace {

sim::RunOptions run_options(const Arguments& arguments) {
  const bool wave_picks_engine = arguments.has("--wave") && !arguments.has("--engine");
  sim::RunOptions options = workload_options(arguments);
  options.engine = wave_picks_engine ? sim::Engine::Flat : chosen_engine(arguments);
  options.json = arguments.optional_text("--json");
  options.history = arguments.optional_text("--history");
  options.wave = arguments.optional_text("--wave");
  options.report = arguments.optional_text("--report");
  options.trace = arguments.optional_text("--trace");
  if (options.report || options.trace) {
    options.record = {.stories = options.report ? sim::inspect::kReportStories : 0};
  }
  options.check = !arguments.has("--no-check");
  return options;
}

ExitCode run_workload(const Arguments& arguments) {
  const sim::RunOptions options = run_options(arguments);
  bool stdout_is_taken = false;
  for (const auto& path :
       {options.json, options.history, options.wave, options.report, options.trace}) {
    stdout_is_taken = stdout_is_taken || (path && sim::is_standard_output(*path));
  }

  const sim::Result result = run_in_view(options);
  const tb::Outcome& outcome = result.outcome;
  const std::string summary = sim::summary(result) + sim::experiments_summary(outcome.experiments);
  std::fputs(summary.c_str(), stdout_is_taken ? stderr : stdout);
  return announce_verdict(outcome);
}

const Registration kRun(
    {.name = "run",
     .summary = "Simulate a workload on the system's RTL, and check it",
     .takes_system = true,
     .parameters = workload_parameters(
         {engine_parameter(),
          {.name = "--json", .value = "FILE", .help = "Write the result"},
          {.name = "--history", .value = "FILE", .help = "Write every request and answer, as CSV"},
          {.name = "--wave",
           .value = "FILE",
           .help = "Write a waveform with the flat engine: FST, or VCD if FILE ends in .vcd"},
          {.name = "--report",
           .value = "FILE",
           .help = "Write a timeline and the conflicts, as HTML"},
          {.name = "--trace", .value = "FILE", .help = "Write the timeline for Perfetto, as JSON"},
          {.name = "--no-check", .help = "Leave out the history checker, to measure its cost"}}),
     .footer = "Examples:\n"
               "  atomesh run counter --cores 8 --set ops=1000 --json result.json\n"
               "  atomesh run writer-aborts-reader --wave conflict.fst\n"
               "  atomesh run bank --cores 8 --report bank.html\n"
               "  atomesh run mine.stream --set stalls=20 --seed 7 --history history.csv",
     .run = run_workload});

}  // namespace
}  // namespace atomesh::cli
