#include "sim/sweep/sweep.hpp"

#include <cerrno>
#include <cstring>
#include <stdexcept>

#include <fmt/core.h>
#include <unistd.h>

#include "sim/run/output_file.hpp"
#include "sim/sweep/page.hpp"

namespace atomesh::sim::sweep {
namespace {

namespace fs = std::filesystem;
using batch::JobStatus;

std::vector<Comparison> comparisons_of(const batch::Suite& suite) {
  std::vector<Comparison> comparisons;
  comparisons.reserve(suite.groups.size());
  for (const batch::Group& group : suite.groups) comparisons.emplace_back(suite, group);
  return comparisons;
}

/// The lock's file also says that the folder is a sweep's. The lock dies with this process.
std::unique_ptr<std::FILE, int (*)(std::FILE*)> take_folder(const fs::path& folder) {
  const auto refusal = [&](std::string_view why) {
    return std::invalid_argument(fmt::format("-o {}: {}", folder.string(), why));
  };
  const fs::path mark = folder / ".atomesh-sweep";
  std::error_code error;
  for (const char* name : {"index.html", "results.csv", "results.json", "plots", "runs", "slurm"}) {
    if (!exists(mark, error) && exists(symlink_status(folder / name, error))) {
      throw refusal(fmt::format(
          "it has {}, which no sweep wrote; move that, or choose another folder", name));
    }
  }
  create_directories(folder, error);
  if (error) throw refusal(error.message());
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> lock(std::fopen(mark.c_str(), "ae"),
                                                       &std::fclose);
  if (!lock) throw refusal(std::strerror(errno));
  // Some cluster file systems have no locks, and fail otherwise.
  if (lockf(fileno(lock.get()), F_TLOCK, 0) != 0 && (errno == EAGAIN || errno == EACCES)) {
    throw refusal("another sweep is at work there");
  }
  return lock;
}

}  // namespace

Sweep::Sweep(std::string title, batch::Suite suite, fs::path folder)
    : title_(std::move(title)),
      suite_(std::move(suite)),
      comparisons_(comparisons_of(suite_)),
      folder_(std::move(folder)),
      lock_(take_folder(folder_)),
      store_(folder_ / "runs") {
  batch::give_keys(suite_.jobs);
  for (const batch::Job& job : suite_.jobs) {
    const JobStatus status = store_.find(job).value_or(batch::JobResult{}).status;
    // These say nothing of the design.
    const bool is_due_again = is_mishap(status) || status == JobStatus::Hung;
    if (is_due_again) store_.erase(job);
    statuses_.push_back(is_due_again ? JobStatus::Interrupted : status);
  }
}

void Sweep::run(SweepOptions options) {
  std::vector<std::size_t> indexes;
  std::vector<batch::Job> due;
  for (std::size_t index = 0; index < statuses_.size(); ++index) {
    if (statuses_[index] != JobStatus::Interrupted) continue;
    indexes.push_back(index);
    due.push_back(suite_.jobs[index]);
  }
  const auto done = [&](std::size_t at, const batch::JobResult& result) {
    if (!options.slurm) store_.put(due[at], result);
    statuses_[indexes[at]] = result.status;
    if (result.status != JobStatus::Interrupted) options.job_ended(due[at], result);
  };

  const fs::path for_slurm = folder_ / "slurm";
  if (options.slurm) {
    options.slurm->folder = for_slurm;
    run_on_slurm(due, store_, options.runner, *options.slurm, done);
  } else if (!due.empty() && batch::has_open_array(for_slurm)) {
    throw std::invalid_argument(
        fmt::format("-o {}: a Slurm array may still be at work there; go on with --slurm, or "
                    "cancel it and remove {}",
                    folder_.string(), for_slurm.string()));
  } else if (!due.empty()) {
    run_jobs(due, options.runner, done);
  }

  const std::vector<Record> table = tabulate(suite_, store_);
  gen::Files files =
      page_files(title_, totals_text(suite_, statuses_), suite_, comparisons_, table);
  files["results.csv"] = csv_text(table);
  files["results.json"] = json_text(suite_, table);
  for (const auto& [path, text] : files) {
    create_directories((folder_ / path).parent_path());
    OutputFile("-o", folder_ / path).write(text);
  }
}

}  // namespace atomesh::sim::sweep
