// What the commands that play one workload have in common.
#pragma once

#include <vector>

#include "cli/command.hpp"
#include "sim/run/run.hpp"

namespace atomesh::cli {

/// The values of --set. Of two for one key, the last counts.
std::map<std::string, std::string> set_pairs(const std::vector<std::string>& texts);

/// WORKLOAD, --seed, --set and --max-cycles, and then the command's own.
std::vector<Parameter> workload_parameters(const std::vector<Parameter>& own);

/// What those and SYSTEM say.
sim::RunOptions workload_options(const Arguments& arguments);

/// The value of an option that names an abort, or 0.
analysis::AbortNumber abort_number(const Arguments& arguments, std::string_view option);

/// Runs with a line of progress, until Ctrl-C at the latest.
/// A program's standard output goes to `output`.
sim::Result run_in_view(sim::RunOptions options, std::FILE* output = stdout);

/// Says on standard error why a run did not pass.
ExitCode announce_verdict(const tb::Outcome& outcome);

}  // namespace atomesh::cli
