// Runs a suite, judges each job, counts the rows, and leaves what it takes to repeat each failure.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "flows/batch/runner.hpp"
#include "flows/batch/slurm.hpp"
#include "flows/batch/suite.hpp"
#include "flows/regress/baseline.hpp"
#include "flows/regress/coverage.hpp"

namespace atomesh::flows {

struct RegressionOptions {
  RunnerOptions runner;
  std::optional<SlurmOptions> slurm;  ///< Its folder is made for the run, and then removed.
  std::optional<CyclesByJob> baseline;
  double tolerance = 0;  ///< Percent.

  std::string program = "atomesh";    ///< How commands start.
  std::filesystem::path failures;     ///< The folder for what they leave. Made at the first one.
  std::uint64_t shrink_seconds = 30;  ///< For each failure; 0 leaves no streams.

  std::function<void(const Job&, const JobResult&)> job_ended = [](auto&, auto&) {};
};

struct Findings {
  std::vector<JobResult> results;  ///< One for each job.
  Coverage coverage;               ///< From the runs that passed their checks.
  /// The suite requires every row, and one is left although each run passed.
  bool lacks_coverage = false;
  std::set<std::string> files_read;  ///< By its programs.
};

/// The rows that a suite should reach, with none counted yet. Shards start from those of the whole
/// suite, so that a merge which lacks a shard cannot look complete.
Coverage rows_to_reach(const Suite& suite);

Findings regress(const Suite& suite, Coverage coverage, const RegressionOptions& options);

}  // namespace atomesh::flows
