// A suite, for one protocol in place of those that it names.
#pragma once

#include <atomic>
#include <string>

#include "flows/batch/suite.hpp"

namespace atomesh::flows {

/// Gives `protocol`, a name or a path from the current folder, to every system of the suite. A
/// scenario is skipped if it assumes what the protocol does not declare.
Suite suite_for_protocol(SuiteFile file, const std::string& protocol,
                         const std::atomic<bool>& interrupt);

/// The same for the built-in suite, without the jobs that are there for another versioning.
Suite builtin_suite_for_protocol(const std::string& protocol, const std::atomic<bool>& interrupt);

/// Why a scenario's assumption about conflicts does not hold for its job. Empty if it does.
std::string unmet_assumption(const Job& job);

}  // namespace atomesh::flows
