#include "cli/single_run.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <limits>
#include <stdexcept>

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include "cli/progress_line.hpp"
#include "gen/config/diagnostics.hpp"
#include "support/signals.hpp"

namespace atomesh::cli {
namespace {

ExitCode exit_code_of(tb::Verdict verdict) {
  switch (verdict) {
    case tb::Verdict::Pass: return ExitCode::Done;
    case tb::Verdict::Wrong: return ExitCode::Wrong;
    case tb::Verdict::Interrupted: return ExitCode::Interrupted;
    default: return ExitCode::NoProgress;
  }
}

/// Standard input, a byte at a time. Unlike getchar(), it stops waiting after an interrupt.
class Keyboard {
 public:
  int operator()() {
    if (next_ == end_) refill();
    return next_ < end_ ? block_.at(next_++) : EOF;
  }

 private:
  void refill() {
    constexpr int kMilliseconds = 100;
    for (pollfd input{.fd = STDIN_FILENO, .events = POLLIN}; poll(&input, 1, kMilliseconds) <= 0;) {
      if (support::interrupted()) throw support::Interrupted();
    }
    next_ = 0;
    end_ = static_cast<std::size_t>(std::max(read(STDIN_FILENO, block_.data(), block_.size()), 0L));
  }

  std::array<unsigned char, BUFSIZ> block_{};
  std::size_t next_ = 0;
  std::size_t end_ = 0;
};

}  // namespace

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

std::vector<Parameter> workload_parameters(const std::vector<Parameter>& own) {
  std::vector<Parameter> all{
      {.name = "WORKLOAD",
       .help = "A built-in workload or program, a scenario, a .stream file, an ELF file or a "
               "checkpoint. A program's arguments follow --"},
      {.name = "--seed", .value = "N", .help = "Seed for all random choices (1)"},
      {.name = "--set",
       .value = "KEY=VALUE",
       .help = "A setting of the workload, or stalls=PERCENT for random stalls on each link",
       .repeats = true},
      {.name = "--max-cycles", .value = "N", .help = "Stop at this cycle (no limit)"},
      rtl_parameter()};
  all.insert(all.end(), own.begin(), own.end());
  return all;
}

sim::RunOptions workload_options(const Arguments& arguments) {
  const std::string& workload = arguments.text("WORKLOAD");
  const auto set = set_pairs(arguments.all("--set"));
  return {.workload = workload,
          .system = arguments.system_under_test(sim::workload_system(workload, set)),
          .seed = arguments.number("--seed").value_or(1),
          .set = set,
          .arguments = arguments.all(kRest),
          .max_cycles = arguments.number("--max-cycles", 1).value_or(tb::kNever),
          .config = arguments.config_file()};
}

analysis::AbortNumber abort_number(const Arguments& arguments, std::string_view option) {
  using Number = analysis::AbortNumber;
  return static_cast<Number>(
      arguments.number(option, 1, std::numeric_limits<Number>::max()).value_or(0));
}

void with_terminal(sim::RunOptions options, std::FILE* output,
                   const std::function<void(const sim::RunOptions&)>& body) {
  ProgressLine line;
  options.console.print = [&](std::string_view text, bool is_error) {
    std::FILE* stream = is_error ? stderr : output;
    line.clear();
    std::fwrite(text.data(), 1, text.size(), stream);
    std::fflush(stream);
  };
  options.console.read = Keyboard();
  options.progress = [&](std::string_view text) { line.show(text); };
  options.interrupt = &support::catch_interrupt();
  body(options);
}

flows::AnalysedRun run_on_terminal(sim::RunOptions options, const flows::AnalysisOptions& analyses,
                                   std::FILE* output) {
  flows::AnalysedRun run;
  with_terminal(std::move(options), output,
                [&](const sim::RunOptions& connected) { run = flows::run(connected, analyses); });
  return run;
}

ExitCode announce_verdict(const tb::Outcome& outcome) {
  if (outcome.verdict != tb::Verdict::Pass) {
    std::fflush(stdout);
    std::fputs(fmt::format("\natomesh: {}: {}\n", name(outcome.verdict), outcome.message).c_str(),
               stderr);
  }
  return exit_code_of(outcome.verdict);
}

}  // namespace atomesh::cli
