// Runs a study into a folder, and resumes where an earlier sweep stopped.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "flows/batch/slurm.hpp"
#include "flows/batch/suite.hpp"
#include "flows/sweep/comparison.hpp"
#include "flows/sweep/folder.hpp"
#include "flows/sweep/inputs.hpp"

namespace atomesh::flows::sweep {

struct SweepOptions {
  RunnerOptions runner;
  std::optional<SlurmOptions> slurm;               ///< Its folder is chosen by the sweep.
  std::function<void(const std::string&)> notify;  ///< Receives messages about what was set aside.
};

using JobEnded = std::function<void(const Job&, const JobResult&)>;

class Sweep {
 public:
  /// Checks the study's plots, locks the folder, and sets its outdated results aside. Throws
  /// std::invalid_argument, or support::ToolError if gnuplot is missing.
  Sweep(std::string title, Suite suite, std::filesystem::path folder, SweepOptions options);

  [[nodiscard]] const Suite& suite() const { return suite_; }

  /// Each job's status: `interrupted` until it has a result.
  [[nodiscard]] const std::vector<JobStatus>& statuses() const { return statuses_; }

  /// Runs the jobs that have no result, and then writes the table and the page. Throws
  /// std::invalid_argument after that, if an input changed meanwhile.
  void run(const JobEnded& job_ended);

 private:
  std::string title_;
  Suite suite_;
  std::vector<Comparison> comparisons_;
  SweepOptions options_;
  Inputs inputs_;
  Folder folder_;
  Store store_;
  std::vector<JobStatus> statuses_;
};

}  // namespace atomesh::flows::sweep
