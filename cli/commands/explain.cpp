// atomesh explain: ranks the aborts of a run, or explains one in detail.
#include "analysis/explain/explain.hpp"

#include <cstdio>

#include "cli/single_run.hpp"

namespace atomesh::cli {
namespace {

ExitCode explain(const Arguments& arguments) {
  constexpr std::uint64_t kAbortsShown = 20;
  const std::uint64_t most = arguments.number("--top", 1).value_or(kAbortsShown);
  const analysis::AbortNumber number = abort_number(arguments, "--abort");
  const flows::AnalysedRun run =
      run_on_terminal(workload_options(arguments),
                      {.record = analysis::RecordOptions{.event_traces = 0, .abort = number}});
  const analysis::Recording& recording = *run.recording;
  const bool cut_short =
      run.result.outcome.verdict == tb::Verdict::Interrupted && number > recording.aborts.size();
  const std::string text =
      number == 0 || cut_short
          ? analysis::overview_text(recording, most)
          : analysis::abort_text(recording, analysis::abort_of(recording, number, "--abort"));
  std::fputs(text.c_str(), stdout);
  return announce_verdict(run.result.outcome);
}

const Registration kExplain(
    {.name = "explain",
     .summary = "Say why the transactions of a run aborted, or why it hung",
     .takes_system = true,
     .parameters = workload_parameters(
         {{.name = "--abort",
           .value = "K",
           .help = "Explain this abort in detail, counting from 1"},
          {.name = "--top", .value = "N", .help = "List this many of the costliest aborts (20)"}}),
     .rest = Rest::AfterDashes,
     .footer = "Examples:\n"
               "  atomesh explain bank --cores 8\n"
               "  atomesh explain three-way-cycle --abort 1",
     .run = explain});

}  // namespace
}  // namespace atomesh::cli
