// Runs jobs as Slurm arrays, and submits again those that come back without a result.
#pragma once

#include <filesystem>
#include <vector>

#include "flows/batch/runner.hpp"
#include "flows/batch/slurm_queue.hpp"
#include "flows/batch/store.hpp"

namespace atomesh::flows {

struct SlurmOptions {
  /// For the script, the tasks and their logs. The nodes must see it, as they must the store, the
  /// model cache, the jobs' files and this program.
  std::filesystem::path folder;
  Words sbatch;             ///< More options for sbatch.
  std::size_t tasks = 100;  ///< The most in an array.
  unsigned at_once = 0;     ///< Tasks; 0 leaves it to Slurm.
  unsigned retries = 2;     ///< Further arrays, after one that brought no result.
};

/// As run_jobs(). Each result is in the store before `done` hears of it. An
/// array that is still open is first waited for; an interrupt cancels it. Throws ToolError if Slurm
/// is missing, refuses the array, or stops answering.
void run_on_slurm(const std::vector<Job>& jobs, const Store& store, const RunnerOptions& runner,
                  const SlurmOptions& options, const JobDone& done);

}  // namespace atomesh::flows
