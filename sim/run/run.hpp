// Simulates one workload on one system. flows/run adds explanations, reports and the C compiler.
#pragma once

#include "sim/run/find_workload.hpp"
#include "sim/run/result.hpp"
#include "sim/run/run_hooks.hpp"
#include "sim/run/run_options.hpp"
#include "tb/design.hpp"

namespace atomesh::sim {

/// Checks all input, gets the model, runs the workload on it, and writes the files. A failed check,
/// a hang and an interrupt are results. Bad input throws std::invalid_argument, and a failed tool
/// throws ToolError; no file has then been made or changed.
Result run(const RunOptions& options);

/// The same on the caller's design, which must be at cycle 0 and match `options.system`.
/// `engine` and `wave` are ignored, and the design must inject any stalls itself.
Result run(const RunOptions& options, tb::Design& design);

/// The first form, with the caller's extensions.
Result run(const RunOptions& options, RunHooks& hooks);

}  // namespace atomesh::sim
