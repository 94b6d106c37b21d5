#include "sim/batch/slurm.hpp"

#include <algorithm>
#include <chrono>
#include <sstream>
#include <stdexcept>
#include <thread>

#include <fmt/core.h>

#include "gen/digest.hpp"
#include "gen/read_file.hpp"
#include "sim/batch/slurm_task.hpp"
#include "sim/batch/suite.hpp"
#include "sim/model/compile/tools.hpp"
#include "sim/model/tool_error.hpp"
#include "sim/run/output_file.hpp"

namespace atomesh::sim::batch {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr std::string_view kOpenMark = "open";
constexpr std::size_t kLongestAnswer = 16 << 20;
constexpr unsigned kMostSilences = 10;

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

/// Slurm's commands, for the arrays of one folder. Those are known by their name, which outlasts
/// this process.
class Queue {
 public:
  explicit Queue(const fs::path& folder)
      : folder_(folder), name_("atomesh-" + gen::digest(folder.string()).substr(0, 12)) {}

  void submit(const Words& options, const fs::path& tasks) const {
    Words command{sbatch_};
    command.insert(command.end(), options.begin(), options.end());
    command.insert(command.end(),
                   {"--job-name=" + name_, "--no-requeue", "--output=" + log_pattern(tasks),
                    folder_ / "task.sh", fs::read_symlink("/proc/self/exe"), tasks});
    OutputFile("--slurm", folder_ / "task.sh").write(kScript);
    OutputFile("--slurm", folder_ / kOpenMark).write(name_ + '\n');
    try {
      ask(command, tasks);
    } catch (const ToolError&) {
      close();
      throw;
    }
  }

  /// The tasks in each state: "2 RUNNING, 7 PENDING". Empty once all have ended.
  [[nodiscard]] std::string state() const {
    std::istringstream lines(ask(
        {squeue_, "--me", "--all", "--array", "--noheader", "--name=" + name_, "--format=task %T"},
        folder_));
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

  void cancel() const { ask({scancel_, "--me", "--name=" + name_}, folder_); }
  void close() const { fs::remove(folder_ / kOpenMark); }

 private:
  static std::string ask(const Words& command, const fs::path& folder) {
    const fs::path log = folder / "answer.txt";
    const auto answer = [&] {
      const std::string text = fs::exists(log) ? gen::read_file(log, kLongestAnswer) : "";
      fs::remove(log);
      return text.substr(0, text.find_last_not_of('\n') + 1);
    };
    fs::remove(log);
    try {
      run_tool(command, folder, log.filename(), [] {});
    } catch (const ToolError&) {
      throw ToolError(
          fmt::format("{} failed: {}", fs::path(command[0]).filename().string(), answer()));
    }
    return answer();
  }

  fs::path sbatch_ = find_tool("--slurm", "sbatch", "slurm-client");
  fs::path squeue_ = find_tool("--slurm", "squeue", "slurm-client");
  fs::path scancel_ = find_tool("--slurm", "scancel", "slurm-client");
  fs::path folder_;
  std::string name_;
};

class Foreman {
 public:
  Foreman(const std::vector<Job>& jobs, const Store& store, const RunnerOptions& runner,
          const SlurmOptions& options, const JobDone& done)
      : jobs_(jobs),
        store_(store),
        runner_(runner),
        options_(options),
        done_(done),
        folder_(fs::weakly_canonical(fs::absolute(options.folder))),
        queue_(folder_) {
    for (std::size_t index = 0; index < jobs.size(); ++index) missing_[index];
  }

  void run() {
    fs::create_directories(folder_);
    if (has_open_array(folder_)) watch();
    for (unsigned barren = 0; !missing_.empty() && barren <= options_.retries;) {
      if (runner_.limits.interrupted()) return;
      const std::size_t before = missing_.size();
      submit();
      watch();
      barren = missing_.size() < before ? 0 : barren + 1;
    }
    if (runner_.limits.interrupted()) return;
    for (const auto& [index, mishap] : missing_) {
      store_.put(jobs_[index], mishap);
      done_(index, mishap);
    }
  }

 private:
  [[nodiscard]] fs::path new_array_folder() const {
    for (unsigned number = 1;; ++number) {
      fs::path folder = folder_ / fmt::format("array-{}", number);
      if (fs::create_directory(folder)) return folder;
    }
  }

  void submit() {
    std::vector<Job> rest;
    rest.reserve(missing_.size());
    for (const auto& [index, mishap] : missing_) rest.push_back(jobs_[index]);
    const fs::path folder = new_array_folder();
    std::size_t tasks = 0;
    std::map<std::string, std::size_t> task_of;
    for (const auto& part : deal(rest, std::min(options_.tasks, rest.size()))) {
      if (part.empty()) continue;
      std::vector<Job> share;
      for (const std::size_t at : part) {
        share.push_back(rest[at]);
        task_of[rest[at].key] = tasks;
      }
      write_task(folder / fmt::format("{}.task", tasks++), share, store_, runner_.limits.seconds);
    }
    for (auto& [index, mishap] : missing_) {
      const fs::path log = folder / fmt::format("{}.log", task_of.at(jobs_[index].key));
      mishap = {.status = JobStatus::Crashed,
                .message = "its Slurm task left no result; the last one's log is " + log.string()};
    }

    Words words = options_.sbatch;
    words.push_back(fmt::format("--array=0-{}{}", tasks - 1,
                                options_.at_once > 0 ? fmt::format("%{}", options_.at_once) : ""));
    queue_.submit(words, folder);
  }

  void collect() {
    const std::set<std::string> keys = store_.keys();
    std::vector<std::size_t> ended;
    for (auto& [index, mishap] : missing_) {
      const Job& job = jobs_[index];
      std::optional<JobResult> result = keys.contains(job.key) ? store_.find(job) : std::nullopt;
      if (!result) continue;
      if (is_mishap(result->status)) {
        store_.erase(job);
        mishap = *result;
      } else {
        done_(index, std::move(*result));
        ended.push_back(index);
      }
    }
    for (const std::size_t index : ended) missing_.erase(index);
  }

  /// Until the queue has none of our tasks. The longer that takes, the less often it is asked.
  void watch() {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point start = Clock::now();
    bool cancelled = false;
    for (unsigned silences = 0;;) {
      if (runner_.limits.interrupted() && !std::exchange(cancelled, true)) queue_.cancel();
      std::string state = "no answer";
      try {
        state = queue_.state();
        silences = 0;
      } catch (const ToolError&) {
        if (++silences == kMostSilences) throw;
      }
      collect();
      if (state.empty()) return queue_.close();
      runner_.progress(fmt::format("Slurm: {}; {} jobs are left", state, missing_.size()));

      const auto pause = std::clamp<Clock::duration>((Clock::now() - start) / 20, 500ms, 30s);
      const Clock::time_point until = Clock::now() + (cancelled ? 500ms : pause);
      while (Clock::now() < until && runner_.limits.interrupted() == cancelled) {
        std::this_thread::sleep_for(50ms);
      }
    }
  }

  const std::vector<Job>& jobs_;
  const Store& store_;
  const RunnerOptions& runner_;
  const SlurmOptions& options_;
  const JobDone& done_;
  fs::path folder_;
  Queue queue_;
  /// The jobs with no result, each with what it gets if we give up.
  std::map<std::size_t, JobResult> missing_;
};

}  // namespace

bool has_open_array(const fs::path& folder) { return fs::exists(folder / kOpenMark); }

void run_on_slurm(const std::vector<Job>& jobs, const Store& store, const RunnerOptions& runner,
                  const SlurmOptions& options, const JobDone& done) {
  Foreman(jobs, store, runner, options, done).run();
}

}  // namespace atomesh::sim::batch
