// A suite file as parsed: groups of axes, with each value checked on its own.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "flows/batch/job.hpp"
#include "gen/config/settings.hpp"

namespace atomesh::flows {

/// One value on an axis.
struct Choice {
  std::string key;
  std::string typed;
  std::string value;  ///< As `typed`, but a path starts at the current folder.
  std::string place;  ///< "suite.toml:3"
};

/// One value for each of several keys.
using Combination = std::vector<Choice>;

/// A group's options for a sweep's plots. Each value is the name of a column.
struct Plotting {
  std::optional<Choice> along;
  std::optional<std::vector<Choice>> apart;
  std::vector<Choice> columns;
};

/// Stands for the cross product of its axes.
struct Matrix {
  std::string name;
  std::string about;
  Plotting plot;
  std::vector<Combination> systems;
  std::vector<sim::Engine> engines;
  std::vector<Choice> workloads;
  std::vector<Combination> sets;
  std::vector<std::uint64_t> seeds;
  tb::Cycle max_cycles = tb::kNever;
};

struct SuiteFile {
  std::filesystem::path folder;
  std::string about;
  std::vector<Matrix> groups;
  bool requires_coverage = false;
  bool requires_races = false;
};

/// `source.name` is the file's path. Throws std::invalid_argument, with the line.
SuiteFile read_suite_file(const gen::Toml& source);

/// Gives every system the key `rtl`, for the design in `folder`, a path from the current folder.
void use_design(SuiteFile& file, const std::filesystem::path& folder);

}  // namespace atomesh::flows
