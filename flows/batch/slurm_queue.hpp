// Slurm's commands, for the arrays that are submitted from one folder.
#pragma once

#include <filesystem>
#include <string>

#include "flows/batch/job.hpp"

namespace atomesh::flows {

/// Whether an array was submitted from this folder, and its end has not been recorded.
bool has_open_array(const std::filesystem::path& folder);

/// An array is identified by its name and its cluster, so a later process can find it. The
/// functions throw ToolError.
class SlurmQueue {
 public:
  explicit SlurmQueue(const std::filesystem::path& folder);

  /// `tasks` is the folder with the tasks' files.
  void submit(Words options, const std::filesystem::path& tasks) const;

  /// The tasks in each state: "2 RUNNING, 7 PENDING". Empty once all have ended.
  [[nodiscard]] std::string state() const;

  void cancel() const;

  /// Records that the array has ended.
  void close() const;

 private:
  [[nodiscard]] std::string run_on_array(Words command) const;

  std::filesystem::path sbatch_;
  std::filesystem::path squeue_;
  std::filesystem::path scancel_;
  std::filesystem::path folder_;
  std::string name_;
};

}  // namespace atomesh::flows
