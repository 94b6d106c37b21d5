// The progress suite's results, as text and as JSON.
#pragma once

#include <string>

#include "flows/progress/progress_suite.hpp"

namespace atomesh::flows::progress {

std::string summary(const Findings& findings);

/// The text of `--json`. docs/reference/run-results.md describes it.
std::string to_json_text(const Findings& findings);

}  // namespace atomesh::flows::progress
