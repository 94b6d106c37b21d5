#include "flows/batch/slurm_task.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "sim/model/cache.hpp"
#include "support/output_file.hpp"
#include "support/read_file.hpp"

namespace atomesh::flows {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Call, workload, flags, set, seed, max_cycles, engine)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Job, name, call, model)

namespace {

constexpr std::size_t kLargestTask = std::size_t{1} << 30;

struct TaskFile {
  std::string folder;
  std::string cache;
  std::string store;
  std::string set_ups;  ///< Empty if each job does its own.
  std::uint64_t time_limit = 0;
  std::vector<Job> jobs;
};
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(TaskFile, folder, cache, store, set_ups, time_limit, jobs)

TaskFile read_task(const std::filesystem::path& file) try {
  return nlohmann::json::from_cbor(support::read_file(file, kLargestTask)).get<TaskFile>();
} catch (const nlohmann::json::exception&) {
  throw std::invalid_argument(file.string() + ": not a task that --slurm wrote");
}

unsigned processors_of_task() {
  const char* given = std::getenv("SLURM_CPUS_PER_TASK");
  return static_cast<unsigned>(
      std::max(given != nullptr ? std::strtol(given, nullptr, 10) : 1, 1L));
}

}  // namespace

void write_task(const std::filesystem::path& file, const std::vector<Job>& jobs, const Store& store,
                const RunnerOptions& options) {
  const TaskFile task{.folder = std::filesystem::current_path(),
                      .cache = sim::Cache().path(),
                      .store = store.folder(),
                      .set_ups = options.set_ups.value_or(""),
                      .time_limit = options.limits.seconds,
                      .jobs = jobs};
  // CBOR, because a path need not be UTF-8.
  std::string bytes;
  nlohmann::json::to_cbor(task, bytes);
  support::OutputFile("--slurm", file).write(bytes);
}

void run_task(const std::filesystem::path& file, const std::atomic<bool>& interrupt) {
  TaskFile task = read_task(file);
  std::filesystem::current_path(task.folder);
  setenv("ATOMESH_CACHE", task.cache.c_str(), 1);
  const Store store(task.store);
  std::erase_if(task.jobs, [&](const Job& job) { return store.find(job.key()).has_value(); });
  Designs designs;
  for (Job& job : task.jobs)
    job.system = std::make_shared<const gen::System>(job.call.system(designs));

  RunnerOptions options{.limits = {.at_once = processors_of_task(),
                                   .seconds = task.time_limit,
                                   .interrupt = &interrupt}};
  if (!task.set_ups.empty()) options.set_ups = task.set_ups;
  run_jobs(task.jobs, options, [&](std::size_t index, const JobResult& result) {
    store.put(task.jobs[index], result);
    fmt::print("{}: {}\n", name(result.status), task.jobs[index].name);
    std::fflush(stdout);
  });
}

}  // namespace atomesh::flows
