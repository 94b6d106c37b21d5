// atomesh run: simulates a workload on a system's RTL, and checks it.
#include <cstdio>
#include <stdexcept>

#include <fmt/core.h>

#include "cli/engine_option.hpp"
#include "cli/single_run.hpp"
#include "flows/run/wave_view.hpp"
#include "support/output_file.hpp"

namespace atomesh::cli {
namespace {

sim::WaveWindow chosen_window(const Arguments& arguments) {
  for (const char* flag : {"--wave-around", "--wave-from", "--wave-to"}) {
    if (arguments.has(flag) && !arguments.has("--wave")) {
      throw std::invalid_argument(
          fmt::format("{}: add --wave FILE, to say where the waveform goes", flag));
    }
  }
  if (arguments.has("--wave-around") &&
      (arguments.has("--wave-from") || arguments.has("--wave-to"))) {
    throw std::invalid_argument(
        "--wave-around chooses the cycles itself; leave out --wave-from and --wave-to");
  }
  const tb::Cycle first = arguments.number("--wave-from").value_or(0);
  return {first, arguments.number("--wave-to", first).value_or(tb::kNever)};
}

/// How to open the waveform, or why it has no save file.
std::string wave_hint(const std::filesystem::path& wave) {
  const std::filesystem::path save_file = flows::WaveView::save_file(wave);
  if (!exists(save_file)) return "";
  return fmt::format(flows::WaveView::can_write(wave)
                         ? fmt::runtime("\nTo see the waveform: gtkwave {}\n")
                         : fmt::runtime("\n{} is not as atomesh wrote it, and is left as it is.\n"),
                     save_file.string());
}

sim::RunOptions run_options(const Arguments& arguments) {
  sim::RunOptions options = workload_options(arguments);
  options.engine = chosen_engine(arguments);
  options.json = arguments.optional_text("--json");
  options.history = arguments.optional_text("--history");
  options.wave = arguments.optional_text("--wave");
  options.checkpoint = arguments.optional_text("--checkpoint");
  if (options.checkpoint) options.set.try_emplace("fast-forward", "on");
  options.check = !arguments.has("--no-check");
  options.console.saves_files = true;
  options.wave_window = chosen_window(arguments);
  return options;
}

ExitCode run_workload(const Arguments& arguments) {
  const sim::RunOptions options = run_options(arguments);
  const flows::AnalysisOptions analyses{.report = arguments.optional_text("--report"),
                                        .trace = arguments.optional_text("--trace"),
                                        .wave_around = abort_number(arguments, "--wave-around")};
  bool stdout_is_taken = false;
  for (const auto& path : {options.json, options.history, options.wave, options.checkpoint,
                           analyses.report, analyses.trace}) {
    stdout_is_taken = stdout_is_taken || (path && support::is_standard_output(*path));
  }

  std::FILE* screen = stdout_is_taken ? stderr : stdout;
  const sim::Result result = run_on_terminal(options, analyses, screen).result;
  std::fputs(sim::summary(result).c_str(), screen);
  if (options.wave) std::fputs(wave_hint(*options.wave).c_str(), screen);
  return announce_verdict(result.outcome);
}

const Registration kRun(
    {.name = "run",
     .summary = "Simulate a workload on the system's RTL, and check it",
     .takes_system = true,
     .parameters = workload_parameters(
         {engine_parameter(),
          {.name = "--json", .value = "FILE", .help = "Write the result"},
          {.name = "--history",
           .value = "FILE",
           .help = "Write every request and response, as CSV"},
          {.name = "--wave",
           .value = "FILE",
           .help = "Write a waveform: FST, or VCD if FILE ends in .vcd"},
          {.name = "--wave-from", .value = "N", .help = "Start the waveform at this cycle (0)"},
          {.name = "--wave-to",
           .value = "N",
           .help = "End the waveform with this cycle (the last)"},
          {.name = "--wave-around",
           .value = "K",
           .help = "Record only the cycles around abort K, as `explain` numbers it"},
          {.name = "--report",
           .value = "FILE",
           .help = "Write a timeline and the conflicts, as HTML"},
          {.name = "--trace", .value = "FILE", .help = "Write the timeline for Perfetto, as JSON"},
          {.name = "--checkpoint",
           .value = "FILE",
           .help = "Save a C program at the start of its region; `run FILE` goes on from there"},
          {.name = "--no-check", .help = "Leave out the history checker, to measure its cost"}}),
     .rest = Rest::AfterDashes,
     .footer = "Examples:\n"
               "  atomesh run counter --cores 8 --set ops=1000 --json result.json\n"
               "  atomesh run writer-aborts-reader --wave conflict.fst\n"
               "  atomesh run bank --cores 8 --report bank.html\n"
               "  atomesh run mine.elf --cores 16 --set fast-forward=on -- input.txt\n"
               "  atomesh run mine.stream --set stalls=20 --seed 7 --history history.csv",
     .run = run_workload});

}  // namespace
}  // namespace atomesh::cli
