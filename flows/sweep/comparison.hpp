// Arranges a group's runs for comparing: into panels, into series within a panel, and along a
// numeric axis.
#pragma once

#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "flows/batch/suite.hpp"

namespace atomesh::flows::sweep {

/// Runs that differ only in their seeds.
struct Sample {
  std::vector<std::size_t> jobs;
  /// The work of each run, relative to others in its panel: more cores may do more work.
  double work = 1;
};

struct Tick {
  std::string label;
  double value = 0;
};

struct Place {
  std::size_t panel = 0;
  std::size_t series = 0;
  std::size_t tick = 0;

  bool operator<(const Place& other) const {
    return std::tie(panel, series, tick) < std::tie(other.panel, other.series, other.tick);
  }
};

struct Comparison {
  /// Throws std::invalid_argument if the group's `plot` names an unusable axis or column.
  Comparison(const Suite& suite, const Group& group);

  /// "write-back, cores 16".
  [[nodiscard]] std::string label(std::size_t series_number, std::size_t tick) const;

  Words panels;             ///< The problems, whose times cannot be compared with each other.
  Words series;             ///< The systems and settings that are compared, in the file's order.
  std::string along;        ///< A numeric axis, if any.
  std::vector<Tick> ticks;  ///< Its values, ascending. Without an axis, one unlabelled tick.
  std::map<Place, Sample> samples;
  bool has_seeds = false;    ///< Some sample has several seeds.
  bool scales_work = false;  ///< Some panel's samples differ in Sample::work.
};

}  // namespace atomesh::flows::sweep
