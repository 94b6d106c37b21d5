#include "flows/batch/slurm_queue.hpp"

#include <algorithm>
#include <map>
#include <sstream>
#include <stdexcept>
#include <tuple>

#include <fmt/core.h>

#include "support/digest.hpp"
#include "support/external_tools.hpp"
#include "support/output_file.hpp"
#include "support/read_file.hpp"
#include "support/tool_error.hpp"

namespace atomesh::flows {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kOpenMark = "open";

/// sbatch writes this itself, so it is there even if this process is killed meanwhile.
constexpr std::string_view kSbatchLog = "sbatch.log";

/// Paths reach it as arguments, and jobs in a file, so the shell never reads a user's text.
constexpr std::string_view kScript = R"(#!/bin/sh
exec "$1" slurm-task "$2/$SLURM_ARRAY_TASK_ID.task"
)";

/// Slurm expands each % in a log's path, and a backslash anywhere turns that off.
std::string log_pattern(const fs::path& folder) {
  std::string pattern;
  for (const char letter : folder.string()) {
    if (letter == '\\') {
      throw std::invalid_argument(
          fmt::format("--slurm: Slurm cannot write logs to {}; allowed: a path with no backslash",
                      folder.string()));
    }
    pattern.append(letter == '%' ? 2 : 1, letter);
  }
  return pattern + "/%a.log";
}

/// --quiet would suppress the job's number and cluster, and with --wait the array could not be
/// cancelled.
bool prevents_polling(std::string_view option) {
  const bool is_quiet =
      option.starts_with("--qu") && std::string_view("--quiet").starts_with(option);
  return is_quiet || option == "--wait";
}

/// With --parsable, sbatch prints "JOB", or "JOB;CLUSTER" if it chose a cluster. Sites add other
/// lines.
std::string cluster_in(const std::string& sbatch_log) {
  std::istringstream lines(sbatch_log);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t end = line.find_first_not_of("0123456789");
    if (end > 0 && end != std::string::npos && line[end] == ';') return line.substr(end + 1);
  }
  return "";
}

}  // namespace

bool has_open_array(const fs::path& folder) { return fs::exists(folder / kOpenMark); }

SlurmQueue::SlurmQueue(const fs::path& folder)
    : sbatch_(support::find_tool("--slurm", "sbatch", "slurm-client")),
      squeue_(support::find_tool("--slurm", "squeue", "slurm-client")),
      scancel_(support::find_tool("--slurm", "scancel", "slurm-client")),
      folder_(folder),
      name_("atomesh-" + support::digest(folder.string()).substr(0, 12)) {}

void SlurmQueue::submit(Words options, const fs::path& tasks) const {
  std::erase_if(options, prevents_polling);
  Words command{sbatch_};
  command.insert(command.end(), options.begin(), options.end());
  command.insert(command.end(), {"--parsable", "--job-name=" + name_, "--no-requeue",
                                 "--output=" + log_pattern(tasks), folder_ / "task.sh",
                                 fs::read_symlink("/proc/self/exe"), tasks});
  support::OutputFile("--slurm", folder_ / "task.sh").write(kScript);
  support::OutputFile("--slurm", folder_ / kOpenMark).write(name_ + '\n');
  // sbatch is never interrupted, as that might leave an array on a cluster that is not recorded.
  const support::Launch launch{.command = command,
                               .folder = tasks,
                               .output = folder_ / kSbatchLog,
                               .hidden = {"SBATCH_WAIT="}};
  if (support::run_process(launch, [] {}) == 0) return;
  close();
  const std::string output = support::text_of_file(folder_ / kSbatchLog).value_or("");
  throw support::ToolError("sbatch failed: " + output.substr(0, output.find_last_not_of('\n') + 1));
}

std::string SlurmQueue::state() const {
  std::istringstream lines(
      run_on_array({squeue_, "--all", "--array", "--noheader", "--format=task %T"}));
  std::map<std::string, std::size_t> counts;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("task ")) ++counts[line.substr(line.find(' ') + 1)];
  }
  std::string text;
  for (const auto& [state, count] : counts) {
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", count, state);
  }
  return text;
}

void SlurmQueue::cancel() const { std::ignore = run_on_array({scancel_}); }

void SlurmQueue::close() const { fs::remove(folder_ / kOpenMark); }

std::string SlurmQueue::run_on_array(Words command) const {
  command.insert(command.end(), {"--me", "--name=" + name_});
  const std::string cluster = cluster_in(support::text_of_file(folder_ / kSbatchLog).value_or(""));
  if (!cluster.empty()) command.push_back("--clusters=" + cluster);
  // A user's default filters, such as SQUEUE_PARTITION, could hide the array.
  return support::tool_output({.command = command, .hidden = {"SQUEUE_", "SCANCEL_"}}, [] {});
}

}  // namespace atomesh::flows
