// A suite, multiplied out into jobs. docs/regression.md describes its file.
#pragma once

#include <string>
#include <vector>

#include "gen/config/settings.hpp"
#include "sim/batch/job.hpp"

namespace atomesh::sim::batch {

/// Values that are each allowed, but not together.
struct Illegal {
  std::string group;
  std::string name;
  std::string reason;
};

struct Suite {
  std::vector<Job> jobs;
  std::vector<Illegal> illegal;
  bool requires_coverage = false;
};

gen::Toml builtin_suite();

/// `source.name` is the file's path. Loads each workload, but builds nothing. Throws
/// std::invalid_argument for a bad value, and for a workload or a setting that no job could have.
Suite load_suite(const gen::Toml& source);

/// Part `index` of `count`, from 1. The parts are about equal, share few models, and depend on the
/// suite alone. The first has the illegal combinations.
Suite shard_of(const Suite& suite, std::size_t index, std::size_t count);

}  // namespace atomesh::sim::batch
