#include "flows/sweep/sweep.hpp"

#include <stdexcept>

#include <fmt/core.h>

#include "flows/sweep/gnuplot.hpp"
#include "flows/sweep/page.hpp"
#include "support/work_folder.hpp"

namespace atomesh::flows::sweep {
namespace {

namespace fs = std::filesystem;

std::vector<Comparison> comparisons_of(const Suite& suite) {
  std::vector<Comparison> comparisons;
  comparisons.reserve(suite.groups.size());
  for (const Group& group : suite.groups) comparisons.emplace_back(suite, group);
  return comparisons;
}

/// A missing gnuplot is reported before the folder is touched, and before any run.
Folder open_folder(fs::path path) {
  find_gnuplot();
  return Folder(std::move(path));
}

/// The checkpoints last only for this call, so none can be outdated.
void run_sharing_set_ups(const std::vector<Job>& jobs, RunnerOptions options, const JobDone& done) {
  const support::WorkFolder set_ups("set-ups");
  options.set_ups = set_ups.path();
  run_jobs(jobs, options, done);
}

}  // namespace

Sweep::Sweep(std::string title, Suite suite, fs::path folder, SweepOptions options)
    : title_(std::move(title)),
      suite_(std::move(suite)),
      comparisons_(comparisons_of(suite_)),
      options_(std::move(options)),
      inputs_(suite_.jobs, options_.runner.limits.interrupt),
      folder_(open_folder(std::move(folder))),
      store_(folder_.path() / "runs") {
  std::map<std::string, const Job*> jobs;
  for (const Job& job : suite_.jobs) jobs[job.key()] = &job;
  std::map<std::string, JobStatus> kept;
  std::map<std::string, std::size_t> outdated;  // By cause.
  fs::path aside;
  for (const std::string& key : store_.keys()) {
    const std::optional<JobResult> result = store_.find(key);
    const Job* job = jobs.contains(key) ? jobs.at(key) : nullptr;
    std::optional<std::string> cause;
    if (!result) {
      cause = "their records are damaged or from another version";
    } else if (job == nullptr) {
      continue;  // It is checked when a study includes that run.
    } else if (result->run.empty()) {
      store_.erase(key);  // The run ended without a result for the design.
    } else if (const auto changed = inputs_.change_in(*job, result->basis, false)) {
      cause = *changed + " has changed";
    } else {
      kept[key] = result->status;
    }
    if (!cause) continue;
    ++outdated[*cause];
    aside = folder_.set_aside(record_name(key));
  }
  if (!outdated.empty()) folder_.set_outputs_aside();
  for (const auto& [cause, count] : outdated) {
    options_.notify(fmt::format("outdated runs: {}, as {}; they are now in {}\n", count, cause,
                                aside.string()));
  }
  for (const Job& job : suite_.jobs) {
    statuses_.push_back(kept.try_emplace(job.key(), JobStatus::Interrupted).first->second);
  }
}

void Sweep::run(const JobEnded& job_ended) {
  std::vector<std::size_t> indexes;
  std::vector<Job> pending;
  for (std::size_t index = 0; index < statuses_.size(); ++index) {
    if (statuses_[index] != JobStatus::Interrupted) continue;
    indexes.push_back(index);
    pending.push_back(suite_.jobs[index]);
  }
  std::optional<std::string> changed_input;
  const auto done = [&](std::size_t at, const JobResult& result) {
    if (!options_.slurm) store_.put(pending[at], result);
    const bool has_verdict = !result.run.empty() && result.status != JobStatus::Interrupted;
    if (const auto changed =
            has_verdict ? inputs_.change_in(pending[at], result.basis, true) : std::nullopt) {
      folder_.set_aside(record_name(pending[at].key()));
      changed_input = changed;
      return;
    }
    statuses_[indexes[at]] = result.status;
    if (result.status != JobStatus::Interrupted) job_ended(pending[at], result);
  };

  const fs::path for_slurm = folder_.path() / "slurm";
  if (options_.slurm) {
    options_.slurm->folder = for_slurm;
    options_.runner.set_ups = for_slurm / "set-ups";
    run_on_slurm(pending, store_, options_.runner, *options_.slurm, done);
  } else if (!pending.empty() && has_open_array(for_slurm)) {
    throw std::invalid_argument(
        fmt::format("-o {}: a Slurm array may still be running there; continue with --slurm, or "
                    "cancel it and remove {}",
                    folder_.path().string(), for_slurm.string()));
  } else if (!pending.empty()) {
    run_sharing_set_ups(pending, options_.runner, done);
  }

  const std::vector<Record> table = tabulate(suite_, store_);
  gen::Files files =
      page_files(title_, totals_text(suite_, statuses_), suite_, comparisons_, table);
  files["results.csv"] = csv_text(table);
  files["results.json"] = json_text(suite_, table);
  options_.notify(folder_.write_outputs(files));
  if (changed_input) {
    throw std::invalid_argument(fmt::format(
        "{} changed while the sweep ran, so the table lacks some runs; give the same command again",
        *changed_input));
  }
}

}  // namespace atomesh::flows::sweep
