// atomesh sweep: runs a study, and writes its table and its plots.
#include "flows/sweep/sweep.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

#include "cli/batch_run.hpp"
#include "cli/command.hpp"
#include "cli/single_run.hpp"
#include "support/signals.hpp"

namespace atomesh::cli {
namespace {

constexpr const char* kSweepFolder = "-o,--output";

ExitCode run_sweep(const Arguments& arguments) {
  using flows::JobStatus;
  flows::sweep::SweepOptions options{.runner = {.limits = chosen_limits(arguments, 0)},
                                     .slurm = chosen_slurm(arguments)};
  if (!arguments.has(kSweepFolder) && !arguments.has("--list")) {
    throw std::invalid_argument("-o is missing; see atomesh sweep --help");
  }
  const std::filesystem::path study = arguments.text("STUDY");
  flows::Suite suite =
      checked_suite(arguments, suite_source(study), set_pairs(arguments.all("--set")));
  if (arguments.has("--list")) return list_jobs(suite);

  const std::filesystem::path folder = arguments.text(kSweepFolder);
  const std::size_t total = suite.jobs.size();
  JobLog log(stdout, total);
  log.follow(options.runner);
  options.notify = [&](const std::string& lines) {
    log.clear();
    std::fputs(lines.c_str(), stdout);
  };
  flows::sweep::Sweep sweep(study.stem(), std::move(suite), folder, options);
  const std::size_t kept = total - static_cast<std::size_t>(std::ranges::count(
                                       sweep.statuses(), JobStatus::Interrupted));
  if (kept > 0) fmt::print("{} of {} runs are in {} already\n", kept, total, folder.string());

  log.skip(kept);
  sweep.run(std::ref(log));
  log.clear();
  fmt::print("\n{}{}runs: {}\nresults: {}, and results.csv beside it\n{}",
             illegal_text(sweep.suite()), designs_text(sweep.suite()),
             totals_text(sweep.suite(), sweep.statuses()), (folder / "index.html").string(),
             support::interrupted() ? "the same command goes on from here\n" : "");

  // A study may be meant to find a lack of progress, so that is not a failure.
  std::vector<JobStatus> statuses = sweep.statuses();
  std::erase_if(statuses, [](JobStatus status) {
    return status == JobStatus::Deadlock || status == JobStatus::Livelock ||
           status == JobStatus::Timeout;
  });
  return exit_code_of(statuses);
}

const Registration kSweep(
    {.name = "sweep",
     .summary = "Run a study of systems, workloads and seeds, and write tables and plots",
     .parameters =
         with_batch_parameters({{.name = "STUDY", .help = "A TOML file, as for regress"},
                                {.name = kSweepFolder,
                                 .value = "DIR",
                                 .help = "The folder for the results. Runs that are in it are not "
                                         "repeated, unless they are outdated"},
                                {.name = "--set",
                                 .value = "KEY=VALUE",
                                 .help = "A setting of the workloads, which wins over the study's",
                                 .repeats = true},
                                {.name = "--time-limit",
                                 .value = "SECONDS",
                                 .help = "End a job after this long; 0 is never (0)"}}),
     .footer =
         "Examples:\n"
         "  atomesh sweep study.toml -o results\n"
         "  atomesh sweep study.toml -o results --set size=full --slurm --sbatch=--time=2:00:00",
     .run = run_sweep});

}  // namespace
}  // namespace atomesh::cli
