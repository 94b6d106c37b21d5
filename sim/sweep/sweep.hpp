// Runs a study into a folder, and takes it up again where it stopped.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sim/batch/slurm.hpp"
#include "sim/batch/suite.hpp"
#include "sim/sweep/comparison.hpp"
#include "sim/sweep/folder.hpp"
#include "sim/sweep/inputs.hpp"

namespace atomesh::sim::sweep {

struct SweepOptions {
  batch::RunnerOptions runner;
  std::optional<batch::SlurmOptions> slurm;      ///< Its folder is chosen by the sweep.
  std::function<void(const std::string&)> tell;  ///< Gets lines about what was set aside.
};

using JobEnded = std::function<void(const batch::Job&, const batch::JobResult&)>;

class Sweep {
 public:
  /// Checks the study's plots, takes the folder, and sets its outdated results aside. Throws
  /// std::invalid_argument.
  Sweep(std::string title, batch::Suite suite, std::filesystem::path folder, SweepOptions options);

  [[nodiscard]] const batch::Suite& suite() const { return suite_; }

  /// How each job stands: `interrupted` until it has a result.
  [[nodiscard]] const std::vector<batch::JobStatus>& statuses() const { return statuses_; }

  /// Runs the jobs that have no result, and then writes the table and the page. Throws
  /// std::invalid_argument after that, if an input changed meanwhile.
  void run(const JobEnded& job_ended);

 private:
  std::string title_;
  batch::Suite suite_;
  std::vector<Comparison> comparisons_;
  SweepOptions options_;
  Inputs inputs_;
  Folder folder_;
  batch::Store store_;
  std::vector<batch::JobStatus> statuses_;
};

}  // namespace atomesh::sim::sweep
