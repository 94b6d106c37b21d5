// A policy's rule and its verdicts, in words.
#pragma once

#include <string>

#include "analysis/recording/recording.hpp"

namespace atomesh::analysis {

/// "oldest-wins: the younger aborts".
std::string policy_rule(const gen::System& system);

/// Who gives way, and then a line for each number that the policy went by. The conflict must have
/// been judged.
std::string verdict_text(const gen::System& system, const Conflict& conflict);

}  // namespace atomesh::analysis
