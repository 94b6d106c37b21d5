// Runs jobs as Slurm arrays, and submits again those that come back without a result.
#pragma once

#include <filesystem>
#include <vector>

#include "flows/batch/runner.hpp"
#include "flows/batch/slurm_queue.hpp"
#include "flows/batch/store.hpp"

namespace atomesh::flows {

struct SlurmOptions {
  /// The folder for the script, the tasks and their logs. The nodes must see it, and also the
  /// store, the model cache, the jobs' files and this executable.
  std::filesystem::path folder;
  Words sbatch;             ///< More options for sbatch.
  std::size_t tasks = 100;  ///< The most tasks in an array.
  unsigned at_once = 0;     ///< Tasks that run at once; 0 leaves it to Slurm.
  unsigned retries = 2;     ///< Further arrays to submit after one that gave no result.
};

/// As run_jobs(). Each result is in the store before `done` is called. First waits for any array
/// that an earlier run left open; an interrupt cancels it. Throws ToolError if Slurm is missing,
/// rejects the array, or stops responding.
void run_on_slurm(const std::vector<Job>& jobs, const Store& store, const RunnerOptions& runner,
                  const SlurmOptions& options, const JobDone& done);

}  // namespace atomesh::flows
