// What `run` and `explain` share: the arguments of one run, its console, and its exit code.
#pragma once

#include <functional>
#include <vector>

#include "cli/command.hpp"
#include "flows/run/run_flow.hpp"

namespace atomesh::cli {

/// The values of --set. Of two for one key, the last counts.
std::map<std::string, std::string> set_pairs(const std::vector<std::string>& texts);

/// WORKLOAD, --seed, --set, --max-cycles and --rtl, and then the command's own.
std::vector<Parameter> workload_parameters(const std::vector<Parameter>& own);

/// The run that those parameters and the system's flags describe.
sim::RunOptions workload_options(const Arguments& arguments);

/// The value of an option that names an abort, or 0.
analysis::AbortNumber abort_number(const Arguments& arguments, std::string_view option);

/// Calls `body` with options that show a progress line, and let Ctrl-C stop the run. A program
/// reads standard input, and its standard output goes to `output`.
void with_terminal(sim::RunOptions options, std::FILE* output,
                   const std::function<void(const sim::RunOptions&)>& body);

/// Runs with those options.
flows::AnalysedRun run_on_terminal(sim::RunOptions options, const flows::AnalysisOptions& analyses,
                                   std::FILE* output = stdout);

/// Prints on standard error why a run did not pass, and returns its exit code.
ExitCode announce_verdict(const tb::Outcome& outcome);

}  // namespace atomesh::cli
