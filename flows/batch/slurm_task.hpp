// One task of a Slurm array: writes the file that lists its jobs, and runs them on a node.
#pragma once

#include <filesystem>
#include <vector>

#include "flows/batch/runner.hpp"
#include "flows/batch/store.hpp"

namespace atomesh::flows {

/// Also records the current folder, the model cache, and the options' time limit and folder of
/// set-ups. Only the same executable reads the file.
void write_task(const std::filesystem::path& file, const std::vector<Job>& jobs, const Store& store,
                const RunnerOptions& options);

/// Runs those of the file's jobs that the store lacks, and prints a line for each.
void run_task(const std::filesystem::path& file, const std::atomic<bool>& interrupt);

}  // namespace atomesh::flows
