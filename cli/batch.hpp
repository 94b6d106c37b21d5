// What `regress` and `sweep` share: flags for how jobs run, a line for each job, and the exit code.
#pragma once

#include <cstdio>
#include <optional>
#include <string>
#include <vector>

#include "cli/commands.hpp"
#include "cli/progress_line.hpp"
#include "sim/batch/slurm.hpp"
#include "sim/batch/suite.hpp"

namespace atomesh::cli {

inline constexpr std::uint64_t kMostSeconds = 100'000'000;

/// A command's own, which must have --time-limit, and then the shared ones.
std::vector<Parameter> with_batch_parameters(std::vector<Parameter> own);

sim::batch::ProcessLimits chosen_limits(const Arguments& arguments, std::uint64_t usual_seconds);

/// Without a folder.
std::optional<sim::batch::SlurmOptions> chosen_slurm(const Arguments& arguments);

gen::Toml suite_source(const std::string& file);

/// Loading may compile programs, so from here on a signal to stop is caught. Refuses a suite that
/// names an edited design.
sim::batch::Suite checked_suite(const gen::Toml& source, const sim::batch::Pairs& set = {});

std::string illegal_text(const sim::batch::Suite& suite);

/// Does --list.
ExitCode list_jobs(const sim::batch::Suite& suite);

ExitCode exit_code_of(const std::vector<sim::batch::JobStatus>& statuses);

/// Prints a line for each job that ends, and under those, on a terminal, what is going on.
class JobLog {
 public:
  JobLog(std::FILE* out, std::size_t total) : out_(out), total_(total) {}

  /// Also lets Ctrl-C stop the runner.
  void follow(sim::batch::RunnerOptions& runner);
  void operator()(const sim::batch::Job& job, const sim::batch::JobResult& result);
  void skip(std::size_t jobs) { ended_ += jobs; }
  void clear() { line_.clear(); }

 private:
  std::FILE* out_;
  std::size_t ended_ = 0;
  std::size_t total_;
  ProgressLine line_;
};

}  // namespace atomesh::cli
