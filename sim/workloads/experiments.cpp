#include "sim/workloads/experiments.hpp"

#include <fmt/core.h>

namespace atomesh::sim {
namespace {

std::string sighting_line(const tb::OutcomeCount& sighting) {
  return fmt::format("{:>7}  {:9}  {}\n", sighting.count,
                     sighting.allowed ? "allowed" : "forbidden", sighting.outcome);
}

std::string experiment_line(const tb::Experiment& experiment) {
  if (!experiment.left_out.empty()) {
    return fmt::format("{:17}  left out: it {}\n", experiment.name, experiment.left_out);
  }
  std::uint64_t rounds = 0;
  unsigned allowed = 0;
  unsigned seen = 0;
  for (const tb::OutcomeCount& sighting : experiment.outcomes) {
    rounds += sighting.count;
    if (sighting.allowed) ++allowed;
    if (sighting.allowed && sighting.count > 0) ++seen;
  }
  return fmt::format("{:17} {:7}  {:>2} of {:<2} {}", experiment.name, rounds, seen, allowed,
                     sighting_line(experiment.telltale));
}

}  // namespace

std::string experiments_summary(const std::vector<tb::Experiment>& experiments) {
  if (experiments.empty()) return "";
  std::string text =
      fmt::format("\n{:17} {:>7}  outcomes {:>7}  {:9}  telltale\n", "test", "rounds", "seen", "");
  for (const tb::Experiment& experiment : experiments) text += experiment_line(experiment);
  if (experiments.size() > 1) return text;
  text += fmt::format("\n{:>7}  {:9}  outcome\n", "seen", "");
  for (const tb::OutcomeCount& sighting : experiments.front().outcomes)
    text += sighting_line(sighting);
  return text;
}

}  // namespace atomesh::sim
