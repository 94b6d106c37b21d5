// Builds the models that a list of jobs needs, and runs the jobs.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "flows/batch/job.hpp"
#include "flows/batch/processes.hpp"

namespace atomesh::flows {

struct RunnerOptions {
  ProcessLimits limits;  ///< The time limit applies to jobs, not to the builds of models.
  std::function<void(gen::Files&)> mutate;       ///< As in ModelOptions.
  std::optional<std::filesystem::path> set_ups;  ///< As in RunOptions.
  std::function<void(std::string_view)> progress = [](std::string_view) {};

  /// The options with which a job's process runs it.
  [[nodiscard]] sim::RunOptions for_job(const Job& job, const std::atomic<bool>& stop) const;
};

using JobDone = std::function<void(std::size_t index, JobResult)>;

/// Calls `done` as each job ends; not for one that Ctrl-C kept from starting. Throws ToolError if
/// Verilator or the compiler is missing.
void run_jobs(const std::vector<Job>& jobs, const RunnerOptions& options, const JobDone& done);

}  // namespace atomesh::flows
