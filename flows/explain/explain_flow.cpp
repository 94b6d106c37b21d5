#include "flows/explain/explain_flow.hpp"

#include <exception>
#include <utility>

#include <fmt/core.h>

#include "analysis/explain/explain.hpp"
#include "flows/explain/saved_run.hpp"

namespace atomesh::flows {
namespace {

/// What a program has done with its console.
struct ConsoleUse {
  Printed printed;
  bool has_read = false;
};

sim::Console recording_console(const sim::Console& console, ConsoleUse& use) {
  sim::Console recording = console;
  recording.print = [&use, print = console.print](std::string_view text, bool is_error) {
    use.printed.emplace_back(text, is_error);
    if (print) print(text, is_error);
  };
  recording.read = [&use, read = console.read] {
    use.has_read = true;
    return read ? read() : -1;
  };
  return recording;
}

/// A pipe can be read only once, so there is no telling whether a later run has the same workload.
bool comes_from_pipe(const std::string& workload) {
  const std::optional<sim::InputFile> file = sim::find_workload(workload)->file();
  return file && !is_regular_file(file->path);
}

std::string wanted_text(const analysis::Recording& recording, const ExplainOptions& wanted) {
  const bool cut_short = recording.outcome.verdict == tb::Verdict::Interrupted &&
                         wanted.abort > recording.aborts.size();
  if (wanted.abort == 0 || cut_short) return analysis::overview_text(recording, wanted.top);
  return analysis::abort_text(recording, analysis::abort_of(recording, wanted.abort, "--abort"));
}

}  // namespace

Explanation explain(sim::RunOptions options, const ExplainOptions& wanted) {
  if (!options.compile) options.compile = compile_builtin_program;
  std::optional<SavedRun> saved;
  if (!comes_from_pipe(options.workload)) saved.emplace(options);

  if (saved && wanted.abort != 0 && !wanted.json) {
    if (std::optional<SavedAbort> found = saved->find(wanted.abort)) {
      for (const auto& [text, is_error] : found->printed) {
        if (options.console.print) options.console.print(text, is_error);
      }
      return {std::move(found->text), std::move(found->outcome)};
    }
  }

  ConsoleUse console;
  AbortTexts traces;
  options.console = recording_console(options.console, console);
  analysis::RecordOptions record{.event_traces = 0, .abort = wanted.abort};
  if (saved) {
    record.each_trace = [&](analysis::AbortNumber number, const analysis::EventTrace& trace) {
      traces.add(number, analysis::trace_text(trace));
    };
  }
  const auto [result, recording] = run(options, {.record = record, .profile = wanted.json});

  std::string warning;
  if (saved && !console.has_read && result.outcome.verdict != tb::Verdict::Interrupted) {
    try {
      saved->save(result, *recording, std::move(traces), console.printed);
    } catch (const std::exception& error) {
      warning = fmt::format("the run was not saved, so --abort will repeat it: {}", error.what());
    }
  }
  return {wanted_text(*recording, wanted), result.outcome, warning};
}

}  // namespace atomesh::flows
