// atomesh regress: runs a suite, and says whether all is well.
#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <set>
#include <sstream>
#include <stdexcept>

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include "cli/commands.hpp"
#include "cli/interrupt.hpp"
#include "cli/progress_line.hpp"
#include "gen/config/wording.hpp"
#include "gen/read_file.hpp"
#include "sim/batch/junit.hpp"
#include "sim/batch/regression.hpp"
#include "sim/run/output_file.hpp"

namespace atomesh::cli {
namespace {

namespace batch = sim::batch;
using batch::JobStatus;

constexpr std::size_t kLargestSuite = 1 << 20;
constexpr std::uint64_t kMostShards = 10'000;
constexpr std::uint64_t kMostProcesses = 4096;
constexpr std::uint64_t kMostSeconds = 100'000'000;
constexpr std::uint64_t kUsualTimeLimit = 600;

template <typename Number>
bool read_whole(std::string_view text, Number& number) {
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc{} && end == text.end();
}

batch::Suite chosen_shard(const Arguments& arguments, const batch::Suite& suite) {
  const std::string text = arguments.optional_text("--shard").value_or("1/1");
  const std::size_t slash = text.find('/');
  std::size_t index = 0;
  std::size_t count = 0;
  if (slash == std::string::npos || !read_whole(text.substr(0, slash), index) ||
      !read_whole(text.substr(slash + 1), count) || index < 1 || index > count ||
      count > kMostShards) {
    throw std::invalid_argument(
        fmt::format("--shard {}: expected I/N, such as 2/4, with I from 1 to N and N up to {}",
                    gen::echo(text), kMostShards));
  }
  return batch::shard_of(suite, index, count);
}

double chosen_tolerance(const Arguments& arguments) {
  const std::string text = arguments.optional_text("--tolerance").value_or("0");
  double percent = 0;
  const bool is_number =
      read_whole(text.substr(0, text.size() - (text.ends_with('%') ? 1 : 0)), percent);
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

unsigned usable_processors() {
  cpu_set_t allowed;
  const bool known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  return known ? static_cast<unsigned>(CPU_COUNT(&allowed)) : 1;
}

batch::RegressionOptions regression_options(const Arguments& arguments) {
  batch::RegressionOptions options{.tolerance = chosen_tolerance(arguments),
                                   .program = program_invocation_name,
                                   .failures = chosen_failures(arguments)};
  options.shrink_seconds =
      arguments.number("--shrink-seconds", 0, kMostSeconds).value_or(options.shrink_seconds);
  options.runner.limits = {
      .at_once = static_cast<unsigned>(
          arguments.number("--jobs", 1, kMostProcesses).value_or(usable_processors())),
      .seconds = arguments.number("--time-limit", 0, kMostSeconds).value_or(kUsualTimeLimit)};

  for (const char* flag : {"--tolerance", "--update-baseline"}) {
    if (arguments.has(flag) && !arguments.has("--baseline")) {
      throw std::invalid_argument(fmt::format("{}: needs --baseline FILE", flag));
    }
  }
  if (const auto file = arguments.optional_text("--baseline")) {
    const bool updating = arguments.has("--update-baseline");
    if (std::filesystem::exists(*file)) {
      options.baseline = batch::read_baseline(*file);
    } else if (!updating) {
      throw std::invalid_argument(
          fmt::format("--baseline {}: there is no such file; --update-baseline makes it", *file));
    }
    if (updating) options.baseline.reset();
  }
  return options;
}

/// The files that a regression writes at its end, checked at its start.
class RegressionFiles {
 public:
  RegressionFiles(const Arguments& arguments, const batch::Suite& suite) {
    std::set<std::string> inputs(arguments.all("SUITE").begin(), arguments.all("SUITE").end());
    for (const batch::Job& job : suite.jobs) {
      inputs.insert(job.call.workload);
      for (const auto& [key, value] : job.call.flags) inputs.insert(value);
    }
    std::erase_if(inputs, [](const std::string& name) { return access(name.c_str(), F_OK) != 0; });

    if (arguments.has("--update-baseline")) {
      baseline_ = arguments.text("--baseline");
      const sim::OutputFile writable("--baseline", *baseline_);
    }
    for (const auto& [flag, file] : {std::pair{"--junit", &junit_}, {"--coverage", &coverage_}}) {
      if (!arguments.has(flag)) continue;
      file->emplace(flag, arguments.text(flag));
      for (const std::string& input : inputs) (*file)->spare(input, "an input of the suite");
      for (const std::string other : {"--baseline", "--junit"}) {
        if (other != flag && arguments.has(other)) {
          (*file)->spare(arguments.text(other), "the file of " + other);
        }
      }
      if (sim::is_standard_output(arguments.text(flag))) log_ = stderr;
    }
  }

  void say(const std::string& text) const {
    std::fputs(text.c_str(), log_);
    std::fflush(log_);
  }

  void write(const batch::Suite& suite, const batch::Findings& findings) {
    if (junit_) junit_->write(batch::junit_text(suite, findings));
    if (coverage_) coverage_->write(findings.coverage.text());
    if (!baseline_) return;
    batch::CyclesByJob measured;
    for (std::size_t index = 0; index < suite.jobs.size(); ++index) {
      const batch::JobResult& result = findings.results[index];
      if (result.status == JobStatus::Pass) measured[suite.jobs[index].name] = result.cycles;
    }
    batch::update_baseline(*baseline_, measured);
    say(fmt::format("baseline: recorded {} of {} jobs in {}\n", measured.size(), suite.jobs.size(),
                    *baseline_));
  }

 private:
  std::optional<sim::OutputFile> junit_;
  std::optional<sim::OutputFile> coverage_;
  std::optional<std::string> baseline_;
  std::FILE* log_ = stdout;
};

std::string illegal_text(const batch::Suite& suite) {
  std::string text;
  for (const batch::Illegal& illegal : suite.illegal) {
    text += fmt::format("illegal: {}\n  {}\n", illegal.name, illegal.reason);
  }
  return text;
}

std::string failures_text(const batch::Suite& suite, const batch::Findings& findings) {
  std::string text;
  for (std::size_t index = 0; index < suite.jobs.size(); ++index) {
    const batch::JobResult& result = findings.results[index];
    if (!is_failure(result.status)) continue;
    text += fmt::format("{}: {}\n", name(result.status), suite.jobs[index].name);
    std::istringstream lines(result.message + "\n" + result.clues);
    for (std::string line; std::getline(lines, line);) text += fmt::format("  {}\n", line);
    text += '\n';
  }
  return text;
}

std::string totals_text(const batch::Suite& suite, const batch::Findings& findings) {
  std::map<JobStatus, std::size_t> counts{{JobStatus::Pass, 0}};
  for (const batch::JobResult& result : findings.results) ++counts[result.status];
  batch::Words parts;
  for (const auto& [status, count] : counts)
    parts.push_back(fmt::format("{} {}", count, name(status)));
  std::string text = fmt::format("jobs: {}", fmt::join(parts, ", "));
  if (!suite.illegal.empty())
    text += fmt::format("; illegal combinations: {}", suite.illegal.size());
  if (findings.lacks_coverage)
    text += "\nfailed: the suite has require-coverage, and rows are left";
  return text + '\n';
}

ExitCode regression_exit_code(const batch::Findings& findings) {
  if (interrupted()) return ExitCode::Interrupted;
  ExitCode code = findings.lacks_coverage ? ExitCode::Wrong : ExitCode::Done;
  for (const batch::JobResult& result : findings.results) {
    switch (result.status) {
      case JobStatus::Pass: break;
      case JobStatus::Unbuilt: code = ExitCode::ToolFailed; break;
      case JobStatus::Deadlock:
      case JobStatus::Livelock:
      case JobStatus::Timeout:
      case JobStatus::Hung: code = std::max(code, ExitCode::NoProgress); break;
      default: return ExitCode::Wrong;
    }
  }
  return code;
}

ExitCode run_regression(const Arguments& arguments) {
  const auto file = arguments.optional_text("SUITE");
  const gen::Toml source =
      file ? gen::Toml{*file, gen::read_file(*file, kLargestSuite)} : batch::builtin_suite();
  if (arguments.has("--print-suite")) {
    fmt::print("{}", source.text);
    return ExitCode::Done;
  }
  const batch::Suite whole = batch::load_suite(source);
  const batch::Suite suite = chosen_shard(arguments, whole);
  if (arguments.has("--list")) {
    for (const batch::Job& job : suite.jobs) {
      fmt::print("{}\n", job.call.command(program_invocation_name));
    }
    std::fputs(illegal_text(suite).c_str(), stderr);
    return ExitCode::Done;
  }
  batch::RegressionOptions options = regression_options(arguments);
  RegressionFiles files(arguments, whole);

  ProgressLine line;
  std::size_t ended = 0;
  const std::string total = std::to_string(suite.jobs.size());
  options.runner.limits.interrupt = &catch_interrupt();
  options.runner.progress = [&](std::string_view text) { line.show(text); };
  options.job_ended = [&](const batch::Job& job, const batch::JobResult& result) {
    line.clear();
    files.say(fmt::format("[{:{}}/{}] {:8} {:9} cycles  {}\n", ++ended, total.size(), total,
                          name(result.status), result.cycles, job.name));
  };
  const batch::Findings findings = batch::regress(suite, batch::rows_to_reach(whole), options);
  line.clear();

  // What one shard has not reached says nothing.
  const bool is_whole = suite.jobs.size() == whole.jobs.size() && !interrupted();
  files.say(fmt::format("\n{}{}{}{}{}", illegal_text(suite), findings.coverage.report(is_whole),
                        whole.requires_coverage && !suite.requires_coverage
                            ? "to require every row, give each shard's --coverage FILE to `atomesh "
                              "coverage --complete`\n\n"
                            : "\n",
                        failures_text(suite, findings), totals_text(suite, findings)));
  files.write(suite, findings);
  return regression_exit_code(findings);
}

const Registration kRegress(
    {.name = "regress",
     .summary = "Run a suite of systems, workloads and seeds, with coverage and baselines",
     .parameters =
         {{.name = "SUITE", .help = "A TOML file (the built-in suite)", .optional = true},
          {.name = "--jobs", .value = "N", .help = "Run so many jobs at once (one a processor)"},
          {.name = "--shard", .value = "I/N", .help = "Run part I of N, counting from 1"},
          {.name = "--junit", .value = "FILE", .help = "Write the results as JUnit XML"},
          {.name = "--coverage", .value = "FILE", .help = "Write how often each row fired"},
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
           .help = "Where failures leave their commands and streams (atomesh-failures)"},
          {.name = "--shrink-seconds",
           .value = "N",
           .help = "Shrink each failure for this long at most; 0 leaves no streams (30)"},
          {.name = "--list", .help = "Print each job's command, and run nothing"},
          {.name = "--print-suite", .help = "Print the suite's TOML, and run nothing"}},
     .footer = "Examples:\n"
               "  atomesh regress --junit results.xml\n"
               "  atomesh regress --print-suite > mine.toml\n"
               "  atomesh regress mine.toml --shard 2/4 --baseline cycles.json --tolerance 2",
     .run = run_regression});

}  // namespace
}  // namespace atomesh::cli
