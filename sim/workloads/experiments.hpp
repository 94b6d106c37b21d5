// Formats the outcome counts of a workload's litmus tests.
#pragma once

#include <string>
#include <vector>

#include "tb/experiment.hpp"

namespace atomesh::sim {

/// A line for each experiment, and for a single one each of its outcomes too. Empty for none.
std::string experiments_summary(const std::vector<tb::Experiment>& experiments);

}  // namespace atomesh::sim
