// Runs a suite: checks each job, collects coverage, and writes files that reproduce each failure.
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

  std::string program = "atomesh";    ///< The program's name in the commands that are written.
  std::filesystem::path failures;     ///< The folder for failures' files, made on demand.
  std::uint64_t shrink_seconds = 30;  ///< For each failure; 0 turns shrinking off.

  std::function<void(const Job&, const JobResult&)> job_ended = [](auto&, auto&) {};
};

struct Findings {
  std::vector<JobResult> results;  ///< One for each job.
  Coverage coverage;               ///< From the runs that passed their checks.
  /// The suite requires full coverage, and a row was not reached although every run passed.
  bool lacks_coverage = false;
  bool lacks_races = false;          ///< Likewise, for the bank's races.
  std::set<std::string> files_read;  ///< By the suite's C programs.
};

/// The rows that a suite should reach, with none counted yet. Shards start from those of the whole
/// suite, so that a merge which lacks a shard cannot look complete.
Coverage rows_to_reach(const Suite& suite);

Findings regress(const Suite& suite, Coverage coverage, const RegressionOptions& options);

}  // namespace atomesh::flows
