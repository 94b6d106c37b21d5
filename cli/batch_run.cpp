#include "cli/batch_run.hpp"

#include <algorithm>
#include <cerrno>
#include <set>
#include <stdexcept>

#include <fmt/core.h>

#include "cli/design_audit.hpp"
#include "gen/config/diagnostics.hpp"
#include "support/external_tools.hpp"
#include "support/read_file.hpp"
#include "support/signals.hpp"

namespace atomesh::cli {
namespace {

constexpr std::size_t kLargestSuite = 1 << 20;
constexpr std::uint64_t kMostProcesses = 4096;
constexpr std::uint64_t kMostTasks = 10'000;
constexpr std::uint64_t kMostRetries = 100;

}  // namespace

std::vector<Parameter> with_batch_parameters(std::vector<Parameter> own) {
  own.insert(own.end(),
             {rtl_parameter(),
              {.name = "--jobs",
               .value = "N",
               .help = "Run N jobs at once (one per processor), or N Slurm tasks (no limit)"},
              {.name = "--list", .help = "Print each job's command, and run nothing"},
              {.name = "--slurm", .help = "Run the jobs as a Slurm array, and wait for it"},
              {.name = "--sbatch",
               .value = "OPTION",
               .help = "Give sbatch this option too, as in --sbatch=--partition=short",
               .repeats = true},
              {.name = "--tasks",
               .value = "N",
               .help = "Divide the jobs among at most N Slurm tasks (100)"},
              {.name = "--retries",
               .value = "N",
               .help = "Resubmit up to N times after an array that gave no result (2)"}});
  return own;
}

flows::ProcessLimits chosen_limits(const Arguments& arguments, std::uint64_t default_seconds) {
  return {.at_once = static_cast<unsigned>(
              arguments.number("--jobs", 1, kMostProcesses).value_or(support::usable_processors())),
          .seconds = arguments.number("--time-limit", 0, kMostSeconds).value_or(default_seconds)};
}

std::optional<flows::SlurmOptions> chosen_slurm(const Arguments& arguments) {
  if (!arguments.has("--slurm")) {
    for (const char* flag : {"--sbatch", "--tasks", "--retries"}) {
      if (arguments.has(flag)) throw std::invalid_argument(fmt::format("{}: needs --slurm", flag));
    }
    return std::nullopt;
  }
  flows::SlurmOptions options{.sbatch = arguments.all("--sbatch")};
  for (const std::string& option : options.sbatch) {
    // sbatch would take any other word for the script, or a part of ours for the option's value.
    if (option.size() > 2 && option.starts_with("--")) continue;
    throw std::invalid_argument(fmt::format(
        "--sbatch {}: expected a long option in one word, as in --sbatch=--partition=short",
        gen::echo(option)));
  }
  options.tasks = arguments.number("--tasks", 1, kMostTasks).value_or(options.tasks);
  options.at_once =
      static_cast<unsigned>(arguments.number("--jobs", 1, kMostProcesses).value_or(0));
  options.retries = static_cast<unsigned>(
      arguments.number("--retries", 0, kMostRetries).value_or(options.retries));
  return options;
}

gen::Toml suite_source(const std::string& file) {
  return {file, support::read_file(file, kLargestSuite)};
}

flows::Suite checked_suite(const Arguments& arguments, const gen::Toml& source,
                           const flows::Pairs& set) {
  if (const auto folder = arguments.rtl()) {
    flows::SuiteFile file = flows::read_suite_file(source);
    use_design(file, *folder);
    return flows::fit_suite(std::move(file), set, &support::catch_interrupt());
  }
  return audited(flows::load_suite(source, set, &support::catch_interrupt()));
}

flows::Suite audited(flows::Suite suite) {
  std::set<std::string> configs;
  for (const flows::Job& job : suite.jobs) {
    if (job.call.flags.contains("config") && !job.system->rtl)
      configs.insert(job.call.flags.at("config"));
  }
  for (const std::string& config : configs) require_unedited_design(config);
  return suite;
}

std::string designs_text(const flows::Suite& suite) {
  std::string text;
  for (const std::string& design : design_summaries(suite))
    text += fmt::format("RTL of {}\n", design);
  return text;
}

std::string illegal_text(const flows::Suite& suite) {
  std::string text;
  for (const flows::Illegal& illegal : suite.illegal) {
    text += fmt::format("{}: {}\n  {}\n", suite.is_fitted ? "skipped" : "illegal", illegal.name,
                        illegal.reason);
  }
  return text;
}

ExitCode list_jobs(const flows::Suite& suite) {
  for (const flows::Job& job : suite.jobs)
    fmt::print("{}\n", job.call.command(program_invocation_name));
  std::fputs(illegal_text(suite).c_str(), stderr);
  return ExitCode::Done;
}

ExitCode exit_code_of(const std::vector<flows::JobStatus>& statuses) {
  using enum flows::JobStatus;
  if (support::interrupted()) return ExitCode::Interrupted;
  ExitCode code = ExitCode::Done;
  for (const flows::JobStatus status : statuses) {
    switch (status) {
      case Pass: break;
      case Unbuilt: code = ExitCode::ToolFailed; break;
      case Deadlock:
      case Livelock:
      case Timeout:
      case Hung: code = std::max(code, ExitCode::NoProgress); break;
      default: return ExitCode::Wrong;
    }
  }
  return code;
}

void JobLog::follow(flows::RunnerOptions& runner) {
  runner.limits.interrupt = &support::catch_interrupt();
  runner.progress = [this](std::string_view text) { line_.show(text); };
}

void JobLog::operator()(const flows::Job& job, const flows::JobResult& result) {
  line_.clear();
  const std::string text =
      fmt::format("[{:{}}/{}] {:8} {:9} cycles  {}\n", ++ended_, std::to_string(total_).size(),
                  total_, name(result.status), result.cycles, job.name);
  std::fputs(text.c_str(), out_);
  if (!result.note.empty()) std::fputs(fmt::format("  note: {}\n", result.note).c_str(), out_);
  std::fflush(out_);
}

}  // namespace atomesh::cli
