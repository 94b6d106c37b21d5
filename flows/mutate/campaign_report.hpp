// A campaign's findings, as text and as JSON.
#pragma once

#include <string>

#include "flows/mutate/campaign.hpp"

namespace atomesh::flows::mutate {

/// Each mutant's place and name.
std::string listing(const Findings& findings);

/// The mutants that no run has killed, and then the counts.
std::string summary(const Findings& findings);

/// docs/reference/run-results.md describes it.
std::string to_json_text(const Findings& findings);

}  // namespace atomesh::flows::mutate
