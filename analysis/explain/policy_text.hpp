// The text for a policy's rule and its decisions.
#pragma once

#include <string>

#include "analysis/recording/recording.hpp"

namespace atomesh::analysis {

/// "oldest-wins: the younger aborts".
std::string policy_rule(const gen::System& system);

/// Who aborts or waits, and then a line for each input that the policy read. A policy module must
/// have resolved the conflict.
std::string decision_text(const gen::System& system, const Conflict& conflict);

}  // namespace atomesh::analysis
