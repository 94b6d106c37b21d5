#include "flows/batch/runner.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

#include "flows/batch/store.hpp"
#include "sim/model/compile/tools.hpp"
#include "support/tool_error.hpp"

namespace atomesh::flows {
namespace {

/// A build starts up to four compilers, but only one if the cache has most of its units.
unsigned builds_at_once(unsigned jobs) { return std::min(jobs, 2 + jobs / 4); }

JobStatus status_of(tb::Verdict verdict) {
  switch (verdict) {
    case tb::Verdict::Pass: return JobStatus::Pass;
    case tb::Verdict::Wrong: return JobStatus::Wrong;
    case tb::Verdict::Deadlock: return JobStatus::Deadlock;
    case tb::Verdict::Livelock: return JobStatus::Livelock;
    case tb::Verdict::Timeout: return JobStatus::Timeout;
    case tb::Verdict::Interrupted: break;
  }
  return JobStatus::Interrupted;
}

/// Does the work of a job's process, and returns its result as a record.
std::string record_of(const std::function<JobResult()>& work) try {
  return record_text(work());
} catch (const std::invalid_argument& error) {
  return record_text({.status = JobStatus::Refused, .message = error.what()});
} catch (const sim::BuildInterrupted& error) {
  return record_text({.status = JobStatus::Interrupted, .message = error.what()});
} catch (const support::ToolError& error) {
  return record_text({.status = JobStatus::Unbuilt, .message = error.what()});
}

JobResult run_job(const sim::RunOptions& options) {
  Basis basis = basis_before(options);
  const sim::Result result = sim::run(options);
  for (const auto& [path, digest] : result.files_read) basis.files[path] = digest.value_or("");
  return {.status = status_of(result.outcome.verdict),
          .message = result.outcome.message,
          .note = result.note,
          .cycles = result.outcome.cycles,
          .rows = result.row_counts,
          .races = result.race_counts,
          .run = sim::to_json_text(result),
          .basis = std::move(basis)};
}

JobResult read_result(const Ended& ended, const ProcessLimits& limits) {
  JobResult result{.message = ended.text};
  if (ended.how == Ended::How::Returned) {
    result = read_record(ended.text).value_or(JobResult{.status = JobStatus::Crashed});
  } else if (ended.how == Ended::How::Crashed) {
    result.status = JobStatus::Crashed;
  } else if (ended.how == Ended::How::Hung) {
    result.status = JobStatus::Hung;
    result.message += " (--time-limit)";
  }
  result.seconds = ended.seconds;
  // Only this job was signalled. The other jobs continue, and the suite must not pass without it.
  if (result.status == JobStatus::Interrupted && !limits.interrupted()) {
    result.status = JobStatus::Crashed;
    result.message = "its process was interrupted";
  }
  return result;
}

/// The result of each model's build, by the model's number.
std::map<std::size_t, JobResult> build_models(const std::vector<Job>& jobs,
                                              const RunnerOptions& options) {
  std::map<std::size_t, JobResult> builds;
  std::vector<const Job*> first_jobs;
  for (const Job& job : jobs) {
    if (builds.try_emplace(job.model).second) first_jobs.push_back(&job);
  }
  const ProcessLimits limits{.at_once = builds_at_once(options.limits.at_once),
                             .interrupt = options.limits.interrupt};
  std::size_t built = 0;
  const auto report_progress = [&] {
    options.progress(
        fmt::format("building models: {} of {} are ready", built++, first_jobs.size()));
  };
  report_progress();
  run_in_processes(
      first_jobs.size(),
      [&](std::size_t index, const std::atomic<bool>& stop) {
        return record_of([&] {
          const Job& job = *first_jobs[index];
          sim::find_workload(job.call.workload)->build_model(options.for_job(job, stop));
          return JobResult{.status = JobStatus::Pass};
        });
      },
      limits,
      [&](std::size_t index, const Ended& ended) {
        builds[first_jobs[index]->model] = read_result(ended, limits);
        report_progress();
      });
  return builds;
}

}  // namespace

sim::RunOptions RunnerOptions::for_job(const Job& job, const std::atomic<bool>& stop) const {
  sim::RunOptions options = job.options();
  options.mutate = mutate;
  options.set_ups = set_ups;
  options.interrupt = &stop;
  return options;
}

void run_jobs(const std::vector<Job>& jobs, const RunnerOptions& options, const JobDone& done) {
  const sim::Tools present;
  digest_of_atomesh();
  const std::map<std::size_t, JobResult> builds = build_models(jobs, options);
  std::vector<std::size_t> ready;
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    const JobResult& build = builds.at(jobs[index].model);
    // The model cache is unusable.
    if (build.status == JobStatus::Refused) throw std::invalid_argument(build.message);
    if (is_failure(build.status)) {
      done(index, {.status = build.status, .message = build.message});
    } else {
      ready.push_back(index);
    }
  }
  run_in_processes(
      ready.size(),
      [&](std::size_t index, const std::atomic<bool>& stop) {
        return record_of([&] { return run_job(options.for_job(jobs[ready[index]], stop)); });
      },
      options.limits,
      [&](std::size_t index, const Ended& ended) {
        done(ready[index], read_result(ended, options.limits));
      });
}

}  // namespace atomesh::flows
