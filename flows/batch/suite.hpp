// A suite, expanded into jobs. docs/reference/suites.md describes its file.
#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "flows/batch/job.hpp"
#include "flows/batch/matrix.hpp"
#include "gen/config/settings.hpp"

namespace atomesh::flows {

/// Values that are each allowed, but not together.
struct Illegal {
  std::string group;
  std::string name;
  std::string reason;
};

/// One matrix, or several in a row that have one name. A job that several groups have runs once,
/// and is a member of each.
struct Group {
  std::string name;
  std::string about;
  Plotting plot;
  Words flags;                       ///< The keys of its systems, in the file's order.
  Words settings;                    ///< The keys of its workload settings.
  std::vector<std::size_t> members;  ///< Indexes of jobs.
};

struct Suite {
  std::string about;
  std::vector<Group> groups;  ///< None in a shard.
  std::vector<Job> jobs;
  std::vector<Illegal> illegal;
  bool requires_coverage = false;
  bool requires_races = false;
  bool is_fitted = false;  ///< See fit_suite(). What is `illegal` is then called skipped.
};

/// A line for each design that the jobs have from `rtl`: its folder, and the files that differ.
Words design_summaries(const Suite& suite);

/// "17 pass, 1 livelock; illegal combinations: 2".
std::string totals_text(const Suite& suite, const std::vector<JobStatus>& statuses);

/// `source.name` is the file's path. Loads each workload, but builds no model. Throws
/// std::invalid_argument for a bad value, and for a workload or a setting that no job could have.
/// `set` wins over the file's settings. Once `interrupt` is set, it throws BuildInterrupted.
Suite load_suite(const gen::Toml& source, const Pairs& set = {},
                 const std::atomic<bool>* interrupt = nullptr);

/// For a suite whose systems the command line has changed. Unlike load_suite(), it lists all that
/// does not fit them as skipped, and throws only if no job is left. It requires no coverage.
Suite fit_suite(SuiteFile file, const Pairs& set, const std::atomic<bool>* interrupt);

/// Skips each job for which `why` gives a reason. The suite loses its groups.
void skip_jobs(Suite& suite, const std::function<std::string(const Job&)>& why);

/// Splits the jobs' indexes into `count` parts of about equal size that share few models. The split
/// depends only on the jobs.
std::vector<std::set<std::size_t>> partition_jobs(const std::vector<Job>& jobs, std::size_t count);

/// Part `index` of that partition, counted from 1. The first has the illegal combinations.
Suite shard_of(const Suite& suite, std::size_t index, std::size_t count);

}  // namespace atomesh::flows
