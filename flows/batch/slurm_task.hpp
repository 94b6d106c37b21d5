// One task of a Slurm array: writes the file that lists its jobs, and runs them on a node.
#pragma once

#include <filesystem>
#include <vector>

#include "flows/batch/store.hpp"

namespace atomesh::flows {

/// Also records the current folder and the model cache. Only the same executable reads the file.
void write_task(const std::filesystem::path& file, const std::vector<Job>& jobs, const Store& store,
                std::uint64_t time_limit);

/// Runs those of the file's jobs that the store lacks, and prints a line for each.
void run_task(const std::filesystem::path& file, const std::atomic<bool>& interrupt);

}  // namespace atomesh::flows
