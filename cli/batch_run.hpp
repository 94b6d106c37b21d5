// What `regress` and `sweep` share: flags for how jobs run, a line for each job, and the exit code.
#pragma once

#include <cstdio>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/progress_line.hpp"
#include "flows/batch/slurm.hpp"
#include "flows/batch/suite.hpp"

namespace atomesh::cli {

inline constexpr std::uint64_t kMostSeconds = 100'000'000;

/// Appends the shared parameters to a command's own, which must include --time-limit.
std::vector<Parameter> with_batch_parameters(std::vector<Parameter> own);

flows::ProcessLimits chosen_limits(const Arguments& arguments, std::uint64_t default_seconds);

/// Nothing without --slurm. The caller sets SlurmOptions::folder.
std::optional<flows::SlurmOptions> chosen_slurm(const Arguments& arguments);

gen::Toml suite_source(const std::string& file);

/// Loading may compile programs, so from here on a signal to stop is caught. Refuses a suite that
/// names an edited design with `config`. With --rtl, the jobs are those that fit that design.
flows::Suite checked_suite(const Arguments& arguments, const gen::Toml& source,
                           const flows::Pairs& set = {});

/// Returns the suite, after require_unedited_design() for each of its configuration files.
flows::Suite audited(flows::Suite suite);

/// A line for each of the user's designs, with the files that differ.
std::string designs_text(const flows::Suite& suite);

std::string illegal_text(const flows::Suite& suite);

/// Prints each job's command, for --list.
ExitCode list_jobs(const flows::Suite& suite);

ExitCode exit_code_of(const std::vector<flows::JobStatus>& statuses);

/// Prints a line for each job that ends, and on a terminal, a progress line below those.
class JobLog {
 public:
  JobLog(std::FILE* out, std::size_t total) : out_(out), total_(total) {}

  /// Shows the runner's progress, and lets Ctrl-C stop it.
  void follow(flows::RunnerOptions& runner);
  void operator()(const flows::Job& job, const flows::JobResult& result);
  void skip(std::size_t jobs) { ended_ += jobs; }
  void clear() { line_.clear(); }

 private:
  std::FILE* out_;
  std::size_t ended_ = 0;
  std::size_t total_;
  ProgressLine line_;
};

}  // namespace atomesh::cli
