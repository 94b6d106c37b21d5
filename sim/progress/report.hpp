// What the progress suite saw, for people and for programs.
#pragma once

#include <string>

#include "sim/progress/suite.hpp"

namespace atomesh::sim::progress {

std::string summary(const Findings& findings);

/// The text of `--json`. docs/progress.md describes it.
std::string to_json_text(const Findings& findings);

}  // namespace atomesh::sim::progress
