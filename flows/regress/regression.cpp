#include "flows/regress/regression.hpp"

#include <algorithm>
#include <cctype>
#include <sstream>

#include <fmt/core.h>

#include "flows/regress/shrink/shrink.hpp"
#include "support/output_file.hpp"
#include "support/read_file.hpp"

namespace atomesh::flows {
namespace {

namespace fs = std::filesystem;

/// Writes "FOLDER/random-1f0c9a2e77b3.EXTENSION", a name that is the same for a job in every run
/// and shard. If that file has other contents, which may be a user's work or a suite's input, the
/// new name gets a number.
void write_failure_file(const fs::path& folder, const Job& job, std::string_view extension,
                        const std::function<std::string(const fs::path&)>& text_for) {
  constexpr std::size_t kLongestStem = 40;
  constexpr std::size_t kDigits = 12;
  std::string stem = fs::path(job.call.workload).stem().string().substr(0, kLongestStem);
  std::ranges::replace_if(
      stem, [](unsigned char letter) { return std::isalnum(letter) == 0 && letter != '-'; }, '_');
  fs::create_directories(folder);
  for (unsigned number = 1;; ++number) {
    fs::path file = folder / fmt::format("{}-{}{}{}", stem, job.key().substr(0, kDigits),
                                         number == 1 ? "" : fmt::format("-{}", number), extension);
    if (file.string().starts_with('-')) file = "." / file;
    const std::string text = text_for(file);
    if (exists(symlink_status(file)) && support::text_of_file(file) != text) continue;
    support::OutputFile("--failures", file).write(text);
    return;
  }
}

/// Turns text into comment lines, which suit both a shell script and a stream.
std::string commented(std::string text) {
  std::ranges::replace(text, '\r', '\n');
  std::ranges::replace(text, '\0', '?');
  std::istringstream lines(text);
  std::string comments;
  for (std::string line; std::getline(lines, line);) comments += fmt::format("# {}\n", line);
  return comments;
}

/// Returns the lines that report how to repeat the failure.
std::string write_repro_script(const Job& job, const JobResult& result,
                               const RegressionOptions& options) {
  const std::string command = job.call.command(options.program);
  std::string hint = fmt::format("repeat: {}\n", command);
  try {
    write_failure_file(options.failures, job, ".sh", [&](const fs::path& /*file*/) {
      return commented(fmt::format("{}: {}", name(result.status), result.message)) + command +
             " \"$@\"\n";
    });
  } catch (const std::exception& error) {
    return fmt::format("{}{}\n", hint, error.what());  // Do not lose the results over this.
  }
  return hint;
}

std::string write_shrunk_stream(const Job& job, const RegressionOptions& options,
                                const std::atomic<bool>& stop) {
  const Shrunk shrunk = shrink(options.runner.for_job(job, stop), options.shrink_seconds);
  if (shrunk.stream.empty()) return fmt::format("no stream: {}\n", shrunk.summary);

  Call call = job.call;
  if (!sim::workload_system(job.call.workload).text.empty()) call.flags = flags_for(*job.system);
  call.set.clear();
  if (shrunk.stalls > 0) call.set["stalls"] = std::to_string(shrunk.stalls);
  call.max_cycles = tb::kNever;
  std::string command;
  write_failure_file(options.failures, job, ".stream", [&](const fs::path& file) {
    call.workload = file;
    command = call.command(options.program);
    return commented(fmt::format("{}\nShrunk from: {}\n{}", command,
                                 job.call.command(options.program), shrunk.summary)) +
           shrunk.stream;
  });
  return fmt::format("shrunk: {}\n        {}\n", command, shrunk.summary);
}

/// Why this failure cannot be shrunk to a stream; empty if it can.
std::string why_unshrinkable(const Job& job, JobStatus status) {
  if (status == JobStatus::Drifted) return "every check passed";
  if (status == JobStatus::Timeout) return "any stream that takes long enough would do";
  if (status > JobStatus::Drifted) return "the run gave no verdict";
  return sim::find_workload(job.call.workload)->why_not_replayable();
}

void shrink_failures(const Suite& suite, const RegressionOptions& options,
                     std::vector<JobResult>& results) {
  std::vector<std::size_t> failed;
  for (std::size_t index = 0; index < results.size(); ++index) {
    if (!is_failure(results[index].status)) continue;
    const std::string why = why_unshrinkable(suite.jobs[index], results[index].status);
    if (why.empty()) {
      failed.push_back(index);
    } else {
      results[index].repro_hints += fmt::format("no stream: {}\n", why);
    }
  }
  // Besides the search, shrinking takes the run itself, up to three replays, and a last candidate.
  constexpr std::uint64_t kFullRuns = 5;
  ProcessLimits limits = options.runner.limits;
  if (limits.seconds > 0) limits.seconds = kFullRuns * limits.seconds + options.shrink_seconds;
  std::size_t done = 0;
  const auto report_progress = [&] {
    options.runner.progress(
        fmt::format("shrinking failures: {} of {} are done", done++, failed.size()));
  };
  if (!failed.empty()) report_progress();
  run_in_processes(
      failed.size(),
      [&](std::size_t index, const std::atomic<bool>& stop) {
        return write_shrunk_stream(suite.jobs[failed[index]], options, stop);
      },
      limits,
      [&](std::size_t index, const Ended& ended) {
        std::string& repro_hints = results[failed[index]].repro_hints;
        if (ended.how == Ended::How::Returned) {
          repro_hints += ended.text;
        } else if (ended.how != Ended::How::Interrupted) {
          repro_hints += fmt::format("no stream: shrinking failed: {}\n", ended.text);
        }
        report_progress();
      });
}

/// The Slurm folder is kept only if a message points to a log in it.
void run_on_cluster(const std::vector<Job>& jobs, const RegressionOptions& options,
                    const JobDone& done) {
  const SlurmOptions& slurm = *options.slurm;
  bool has_host_failure = false;
  std::error_code ignored;
  try {
    run_on_slurm(jobs, Store(slurm.folder / "runs"), options.runner, slurm,
                 [&](std::size_t index, JobResult result) {
                   has_host_failure |= is_host_failure(result.status);
                   done(index, std::move(result));
                 });
  } catch (const std::exception&) {
    if (!has_open_array(slurm.folder)) fs::remove_all(slurm.folder, ignored);
    throw;
  }
  if (!has_host_failure) fs::remove_all(slurm.folder, ignored);
}

}  // namespace

Coverage rows_to_reach(const Suite& suite) {
  Coverage coverage;
  for (const Job& job : suite.jobs) {
    if (sim::find_workload(job.call.workload)->uses_cores()) coverage.expect(*job.system);
  }
  return coverage;
}

Findings regress(const Suite& suite, Coverage coverage, const RegressionOptions& options) {
  Findings findings{.results = std::vector<JobResult>(suite.jobs.size()),
                    .coverage = std::move(coverage)};
  std::size_t passed = 0;
  const auto record_result = [&](std::size_t index, JobResult result) {
    const Job& job = suite.jobs[index];
    if (result.status == JobStatus::Pass) {
      ++passed;
      findings.coverage.add(*job.system, result.rows);
      findings.coverage.add_races(result.races);
      if (const auto why = options.baseline ? drift(*options.baseline, job.name, result.cycles,
                                                    options.tolerance)
                                            : std::nullopt) {
        result.status = JobStatus::Drifted;
        result.message = *why;
      }
    }
    if (is_failure(result.status)) result.repro_hints = write_repro_script(job, result, options);
    options.job_ended(job, result);
    for (const auto& [path, digest] : result.basis.files) {
      if (!digest.empty()) findings.files_read.insert(path);
    }
    // The other members are large, and no longer needed.
    findings.results[index] = {.status = result.status,
                               .message = result.message,
                               .note = result.note,
                               .cycles = result.cycles,
                               .seconds = result.seconds,
                               .repro_hints = result.repro_hints};
  };
  if (options.slurm) {
    run_on_cluster(suite.jobs, options, record_result);
  } else {
    run_jobs(suite.jobs, options.runner, record_result);
  }
  if (passed == suite.jobs.size()) {
    findings.lacks_coverage = suite.requires_coverage && !findings.coverage.complete();
    findings.lacks_races = suite.requires_races && !findings.coverage.has_every_race();
  }
  if (options.shrink_seconds > 0) shrink_failures(suite, options, findings.results);
  return findings;
}

}  // namespace atomesh::flows
