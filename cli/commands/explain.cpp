// atomesh explain: profiles the conflicts of a run, or explains one abort in detail.
#include <cstdio>

#include <fmt/core.h>

#include "cli/single_run.hpp"
#include "flows/explain/explain_flow.hpp"
#include "gen/config/user_rtl.hpp"
#include "support/output_file.hpp"

namespace atomesh::cli {
namespace {

ExitCode explain(const Arguments& arguments) {
  const flows::ExplainOptions wanted{.abort = abort_number(arguments, "--abort"),
                                     .top = arguments.number("--top", 1).value_or(0),
                                     .json = arguments.optional_text("--json")};
  std::FILE* screen = wanted.json && support::is_standard_output(*wanted.json) ? stderr : stdout;
  flows::Explanation explanation;
  const sim::RunOptions run = workload_options(arguments);
  with_terminal(run, screen, [&](const sim::RunOptions& options) {
    explanation = flows::explain(options, wanted);
  });
  if (const auto& rtl = run.system.rtl) fmt::print(screen, "RTL of {}\n", rtl->summary());
  std::fputs(explanation.text.c_str(), screen);
  if (!explanation.warning.empty()) {
    std::fflush(stdout);
    std::fputs(fmt::format("atomesh: {}\n", explanation.warning).c_str(), stderr);
  }
  return announce_verdict(explanation.outcome);
}

const Registration kExplain(
    {.name = "explain",
     .summary = "Say which transactions and data conflict in a run, or why it hung",
     .takes_system = true,
     .parameters = workload_parameters(
         {{.name = "--abort",
           .value = "K",
           .help = "Explain this abort in detail, counting from 1"},
          {.name = "--top", .value = "N", .help = "Also list the N costliest aborts, one by one"},
          {.name = "--json",
           .value = "FILE",
           .help = "Write the transactions and the data, with their costs"}}),
     .rest = Rest::AfterDashes,
     .footer = "Examples:\n"
               "  atomesh explain bank --cores 8\n"
               "  atomesh explain mine.elf --cores 8 --json profile.json\n"
               "  atomesh explain three-way-cycle --abort 1",
     .run = explain});

}  // namespace
}  // namespace atomesh::cli
