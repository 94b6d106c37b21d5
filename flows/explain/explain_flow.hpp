// `atomesh explain` without the printing.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "flows/run/run_flow.hpp"

namespace atomesh::flows {

struct ExplainOptions {
  analysis::AbortNumber abort = 0;  ///< The one to explain. With 0, the text is the overview.
  std::size_t top = 0;              ///< How many single aborts the overview lists.
  std::optional<std::filesystem::path> json;
};

struct Explanation {
  std::string text;
  tb::Outcome outcome;  ///< Its verdict and its message, at least.
  std::string warning;  ///< Why the run could not be saved, or empty.
};

/// Runs the workload, and saves the explanations of its aborts in the cache. If only one abort is
/// wanted and they are there already, nothing runs, and the console gets what the program had
/// printed. Throws as run().
Explanation explain(sim::RunOptions options, const ExplainOptions& wanted);

}  // namespace atomesh::flows
