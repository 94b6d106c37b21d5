#include "flows/batch/slurm.hpp"

#include <algorithm>
#include <chrono>
#include <thread>

#include <fmt/core.h>

#include "flows/batch/slurm_task.hpp"
#include "flows/batch/suite.hpp"
#include "support/tool_error.hpp"

namespace atomesh::flows {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr unsigned kMostFailedPolls = 10;

class SlurmRunner {
 public:
  SlurmRunner(const std::vector<Job>& jobs, const Store& store, const RunnerOptions& runner,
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
    for (unsigned fruitless = 0; !missing_.empty() && fruitless <= options_.retries;) {
      if (runner_.limits.interrupted()) return;
      const std::size_t before = missing_.size();
      submit();
      watch();
      fruitless = missing_.size() < before ? 0 : fruitless + 1;
    }
    if (runner_.limits.interrupted()) return;
    for (const auto& [index, failure] : missing_) {
      store_.put(jobs_[index], failure);
      done_(index, failure);
    }
  }

 private:
  [[nodiscard]] fs::path new_array_folder() const {
    for (unsigned number = 1;; ++number) {
      fs::path folder = folder_ / fmt::format("array-{}", number);
      if (fs::create_directory(folder)) return folder;
    }
  }

  /// They last for only one array, so none can be outdated.
  void remove_set_ups() const {
    std::error_code ignored;
    if (runner_.set_ups) fs::remove_all(*runner_.set_ups, ignored);
  }

  void submit() {
    std::vector<Job> rest;
    rest.reserve(missing_.size());
    for (const auto& [index, failure] : missing_) rest.push_back(jobs_[index]);
    const fs::path folder = new_array_folder();
    remove_set_ups();
    if (runner_.set_ups) fs::create_directory(*runner_.set_ups);
    std::size_t tasks = 0;
    std::map<std::string, std::size_t> task_of;
    for (const auto& part : partition_jobs(rest, std::min(options_.tasks, rest.size()))) {
      if (part.empty()) continue;
      std::vector<Job> share;
      for (const std::size_t at : part) {
        share.push_back(rest[at]);
        task_of[rest[at].key()] = tasks;
      }
      write_task(folder / fmt::format("{}.task", tasks++), share, store_, runner_);
    }
    for (auto& [index, failure] : missing_) {
      const fs::path log = folder / fmt::format("{}.log", task_of.at(jobs_[index].key()));
      failure = {.status = JobStatus::Crashed,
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
    for (auto& [index, failure] : missing_) {
      const std::string key = jobs_[index].key();
      std::optional<JobResult> result = keys.contains(key) ? store_.find(key) : std::nullopt;
      if (!result) continue;
      if (is_host_failure(result->status)) {
        store_.erase(key);
        failure = *result;
      } else {
        done_(index, std::move(*result));
        ended.push_back(index);
      }
    }
    for (const std::size_t index : ended) missing_.erase(index);
  }

  /// Polls until the queue has none of our tasks, at intervals that grow with the time waited.
  void watch() {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point start = Clock::now();
    bool cancelled = false;
    for (unsigned failed_polls = 0;;) {
      if (runner_.limits.interrupted() && !std::exchange(cancelled, true)) queue_.cancel();
      std::string state = "no response";
      try {
        state = queue_.state();
        failed_polls = 0;
      } catch (const support::ToolError&) {
        if (++failed_polls == kMostFailedPolls) throw;
      }
      collect();
      if (state.empty()) {
        remove_set_ups();
        return queue_.close();
      }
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
  SlurmQueue queue_;
  /// The jobs without a result, each with the failure to report if the retries run out.
  std::map<std::size_t, JobResult> missing_;
};

}  // namespace

void run_on_slurm(const std::vector<Job>& jobs, const Store& store, const RunnerOptions& runner,
                  const SlurmOptions& options, const JobDone& done) {
  SlurmRunner(jobs, store, runner, options, done).run();
}

}  // namespace atomesh::flows
