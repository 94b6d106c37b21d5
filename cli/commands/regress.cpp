// atomesh regress: runs a suite, and reports its failures and its coverage.
#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <random>
#include <sstream>
#include <stdexcept>

#include <fmt/format.h>
#include <unistd.h>

#include "cli/batch_run.hpp"
#include "cli/command.hpp"
#include "cli/regression_files.hpp"
#include "flows/regress/builtin_suite.hpp"
#include "flows/regress/own_design.hpp"
#include "flows/regress/own_protocol.hpp"
#include "flows/regress/regression.hpp"
#include "gen/config/diagnostics.hpp"
#include "support/signals.hpp"

namespace atomesh::cli {
namespace {

using flows::JobStatus;

constexpr std::uint64_t kMostShards = 10'000;
constexpr std::uint64_t kDefaultTimeLimit = 600;

template <typename Number>
bool parse_number(std::string_view text, Number& number) {
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc{} && end == text.end();
}

flows::Suite chosen_shard(const Arguments& arguments, const flows::Suite& suite) {
  const std::string text = arguments.optional_text("--shard").value_or("1/1");
  const std::size_t slash = text.find('/');
  std::size_t index = 0;
  std::size_t count = 0;
  if (slash == std::string::npos || !parse_number(text.substr(0, slash), index) ||
      !parse_number(text.substr(slash + 1), count) || index < 1 || index > count ||
      count > kMostShards) {
    throw std::invalid_argument(
        fmt::format("--shard {}: expected I/N, such as 2/4, with I from 1 to N and N up to {}",
                    gen::echo(text), kMostShards));
  }
  return flows::shard_of(suite, index, count);
}

double chosen_tolerance(const Arguments& arguments) {
  const std::string text = arguments.optional_text("--tolerance").value_or("0");
  double percent = 0;
  const bool is_number =
      parse_number(text.substr(0, text.size() - (text.ends_with('%') ? 1 : 0)), percent);
  if (is_number && percent >= 0 && percent <= 1000) return percent;
  throw std::invalid_argument(fmt::format(
      "--tolerance {}: expected a percentage from 0 to 1000, such as 2.5", gen::echo(text)));
}

std::filesystem::path chosen_failures(const Arguments& arguments) {
  if (!arguments.has("--failures")) return "atomesh-failures";
  std::filesystem::path folder = arguments.text("--failures");
  std::filesystem::path nearest = absolute(folder);
  std::error_code error;
  while (!exists(nearest, error) && nearest.has_relative_path()) nearest = nearest.parent_path();
  if (!is_directory(nearest, error) || access(nearest.c_str(), W_OK | X_OK) != 0) {
    throw std::invalid_argument(
        fmt::format("--failures {}: {} is not a folder that you can write to", folder.string(),
                    nearest.string()));
  }
  return folder;
}

flows::RegressionOptions regression_options(const Arguments& arguments) {
  flows::RegressionOptions options{.tolerance = chosen_tolerance(arguments),
                                   .program = program_invocation_name,
                                   .failures = chosen_failures(arguments)};
  options.shrink_seconds =
      arguments.number("--shrink-seconds", 0, kMostSeconds).value_or(options.shrink_seconds);
  options.runner.limits = chosen_limits(arguments, kDefaultTimeLimit);
  options.slurm = chosen_slurm(arguments);
  if (options.slurm)
    options.slurm->folder = fmt::format("atomesh-slurm-{:08x}", std::random_device{}());

  for (const char* flag : {"--tolerance", "--update-baseline"}) {
    if (arguments.has(flag) && !arguments.has("--baseline")) {
      throw std::invalid_argument(fmt::format("{}: needs --baseline FILE", flag));
    }
  }
  if (const auto file = arguments.optional_text("--baseline")) {
    const bool updating = arguments.has("--update-baseline");
    if (std::filesystem::exists(*file)) {
      options.baseline = flows::read_baseline(*file);
    } else if (!updating) {
      throw std::invalid_argument(
          fmt::format("--baseline {}: there is no such file; --update-baseline makes it", *file));
    }
    if (updating) options.baseline.reset();
  }
  return options;
}

std::string failures_text(const flows::Suite& suite, const flows::Findings& findings) {
  std::string text;
  for (std::size_t index = 0; index < suite.jobs.size(); ++index) {
    const flows::JobResult& result = findings.results[index];
    if (!is_failure(result.status)) continue;
    text += fmt::format("{}: {}\n", name(result.status), suite.jobs[index].name);
    std::istringstream lines(result.message + "\n" + result.repro_hints);
    for (std::string line; std::getline(lines, line);) text += fmt::format("  {}\n", line);
    text += '\n';
  }
  return text;
}

flows::Suite chosen_suite(const Arguments& arguments, const gen::Toml& source) {
  const std::optional<std::string> folder = arguments.rtl();
  if (const auto protocol = arguments.optional_text("--protocol")) {
    if (folder) throw std::invalid_argument("--protocol: the design of --rtl has its own protocol");
    const std::atomic<bool>& interrupt = support::catch_interrupt();
    if (!arguments.has("SUITE")) return flows::builtin_suite_for_protocol(*protocol, interrupt);
    return audited(flows::suite_for_protocol(flows::read_suite_file(source), *protocol, interrupt));
  }
  if (!folder || arguments.has("SUITE")) return checked_suite(arguments, source);
  ProgressLine line;
  return flows::builtin_suite_on(*folder, support::catch_interrupt(),
                                 [&](std::string_view text) { line.show(text); });
}

ExitCode run_regression(const Arguments& arguments) {
  const auto file = arguments.optional_text("SUITE");
  const gen::Toml source = file ? suite_source(*file) : flows::builtin_suite();
  if (arguments.has("--print-suite")) {
    fmt::print("{}", source.text);
    return ExitCode::Done;
  }
  const flows::Suite whole = chosen_suite(arguments, source);
  const flows::Suite suite = chosen_shard(arguments, whole);
  if (arguments.has("--list")) return list_jobs(suite);
  flows::RegressionOptions options = regression_options(arguments);
  RegressionFiles files(arguments, whole);

  JobLog log(files.log(), suite.jobs.size());
  log.follow(options.runner);
  options.job_ended = std::ref(log);
  const flows::Findings findings = flows::regress(suite, flows::rows_to_reach(whole), options);
  log.clear();
  std::vector<JobStatus> statuses;
  statuses.reserve(findings.results.size());
  for (const flows::JobResult& result : findings.results) statuses.push_back(result.status);

  // Unreached rows matter only for a complete run of the whole suite.
  const bool is_whole = suite.jobs.size() == whole.jobs.size() && !support::interrupted();
  files.print(fmt::format(
      "\n{}{}{}{}{}jobs: {}\n", illegal_text(suite), findings.coverage.report(is_whole),
      whole.requires_coverage && !suite.requires_coverage
          ? "to require every row, give each shard's --coverage FILE to `atomesh "
            "coverage --complete`\n\n"
          : "\n",
      failures_text(suite, findings), designs_text(suite), totals_text(suite, statuses)));
  if (findings.lacks_coverage)
    files.print("failed: the suite has require-coverage, and rows are left\n");
  if (findings.lacks_races)
    files.print("failed: the suite has require-races, and races are left\n");
  files.write(suite, findings);
  if (findings.lacks_coverage || findings.lacks_races) statuses.push_back(JobStatus::Wrong);
  return exit_code_of(statuses);
}

const Registration kRegress(
    {.name = "regress",
     .summary = "Run a suite of systems, workloads and seeds, with coverage and baselines",
     .parameters = with_batch_parameters(
         {{.name = "SUITE", .help = "A TOML file (the built-in suite)", .optional = true},
          {.name = "--shard", .value = "I/N", .help = "Run part I of N, counting from 1"},
          {.name = "--junit", .value = "FILE", .help = "Write the results as JUnit XML"},
          {.name = "--coverage", .value = "FILE", .help = "Count each row and race in this file"},
          {.name = "--baseline",
           .value = "FILE",
           .help = "Compare each job's cycles with this file"},
          {.name = "--tolerance",
           .value = "PERCENT",
           .help = "How far they may differ, either way (0)"},
          {.name = "--update-baseline", .help = "Record the cycles of the jobs that pass instead"},
          {.name = "--time-limit",
           .value = "SECONDS",
           .help = "End a job after this long; 0 is never (600)"},
          {.name = "--failures",
           .value = "DIR",
           .help = "Write each failure's command and stream here (atomesh-failures)"},
          {.name = "--shrink-seconds",
           .value = "N",
           .help = "Shrink each failure for this long at most; 0 writes no streams (30)"},
          {.name = "--protocol",
           .value = "NAME|FILE",
           .help = "Run the jobs that fit this protocol, with it in place of their own"},
          {.name = "--print-suite", .help = "Print the suite's TOML, and run nothing"}}),
     .footer = "Examples:\n"
               "  atomesh regress --junit results.xml\n"
               "  atomesh regress --rtl design\n"
               "  atomesh regress --protocol mine.protocol\n"
               "  atomesh regress --print-suite > mine.toml\n"
               "  atomesh regress mine.toml --shard 2/4 --baseline cycles.json --tolerance 2",
     .run = run_regression});

}  // namespace
}  // namespace atomesh::cli
