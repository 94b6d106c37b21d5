// Runs a study into a folder, and takes it up again where it stopped.
#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/batch/slurm.hpp"
#include "sim/batch/suite.hpp"
#include "sim/sweep/comparison.hpp"

namespace atomesh::sim::sweep {

struct SweepOptions {
  batch::RunnerOptions runner;
  std::optional<batch::SlurmOptions> slurm;  ///< Its folder is chosen by the sweep.
  std::function<void(const batch::Job&, const batch::JobResult&)> job_ended;
};

class Sweep {
 public:
  /// Checks the study's plots, and then takes the folder for this process. Throws
  /// std::invalid_argument if another has it, or if it holds files that a sweep would replace and
  /// did not write.
  Sweep(std::string title, batch::Suite suite, std::filesystem::path folder);

  [[nodiscard]] const batch::Suite& suite() const { return suite_; }

  /// How each job stands: `interrupted` until it has a result.
  [[nodiscard]] const std::vector<batch::JobStatus>& statuses() const { return statuses_; }

  /// Runs the jobs that have no result, and then writes the table and the page.
  void run(SweepOptions options);

 private:
  std::string title_;
  batch::Suite suite_;
  std::vector<Comparison> comparisons_;
  std::filesystem::path folder_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> lock_;
  batch::Store store_;
  std::vector<batch::JobStatus> statuses_;
};

}  // namespace atomesh::sim::sweep
