#include "flows/run/run_flow.hpp"

#include <algorithm>
#include <memory>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "analysis/profile/profile_json.hpp"
#include "analysis/recorder/recorder.hpp"
#include "analysis/report/report.hpp"
#include "flows/cc/toolchain.hpp"
#include "flows/run/wave_view.hpp"

namespace atomesh::flows {
namespace {

/// Runs the workload once without outputs, to find the cycles around an abort.
sim::WaveWindow window_around(const sim::RunOptions& options, analysis::AbortNumber number) {
  const auto [result, recording] = run({.workload = options.workload,
                                        .system = options.system,
                                        .seed = options.seed,
                                        .set = options.set,
                                        .arguments = options.arguments,
                                        .max_cycles = options.max_cycles,
                                        .stream = options.stream,
                                        .mutate = options.mutate,
                                        .check = options.check,
                                        .interrupt = options.interrupt,
                                        .progress = options.progress,
                                        .compile = options.compile},
                                       {.record = analysis::RecordOptions{.event_traces = 0}});
  if (result.outcome.verdict == tb::Verdict::Interrupted) return {};
  const analysis::Abort& abort = analysis::abort_of(*recording, number, "--wave-around");

  constexpr tb::Cycle kCyclesBefore = 20;
  constexpr tb::Cycle kCyclesAfter = 100;
  tb::Cycle first = recording->cores[abort.core].attempts[abort.attempt - 1].began;
  for (const analysis::Conflict& conflict : abort.conflicts) {
    first = std::min({first, conflict.holder.access.issued, conflict.requester.access.issued});
  }
  return {first - std::min(first, kCyclesBefore), abort.reported + kCyclesAfter};
}

/// Records a run, and writes the files that are made from the recording.
class AnalysisHooks final : public sim::RunHooks {
 public:
  AnalysisHooks(const sim::RunOptions& options, const AnalysisOptions& analyses)
      : options_(options), analyses_(analyses) {}

  void prepare(const sim::Workload& workload, sim::OutputFiles& outputs) override {
    if (is_asked_for() && !workload.uses_cores()) {
      throw std::invalid_argument(
          fmt::format("{} runs on the mesh alone, so it has no cores or transactions to show; name "
                      "another workload",
                      workload.name()));
    }
    report_ = outputs.add("--report", analyses_.report);
    trace_ = outputs.add("--trace", analyses_.trace);
    profile_ = outputs.add("--json", analyses_.profile);
    if (options_.wave && WaveView::can_write(*options_.wave))
      view_.emplace(*options_.wave, outputs);

    const std::optional<sim::InputFile> file = workload.file();
    if (analyses_.wave_around != 0 && file && !is_regular_file(file->path)) {
      throw std::invalid_argument(
          "--wave-around: the workload runs twice, so its stream must be a file, and not a pipe");
    }
  }

  tb::Monitor* attach(sim::StartOptions& start) override {
    if (options_.wave && analyses_.wave_around != 0) {
      start.wave_window = window_around(options_, analyses_.wave_around);
    }
    window_ = start.wave_window;
    if (!is_asked_for() && !view_) return nullptr;
    const analysis::RecordOptions for_files{.event_traces =
                                                report_ ? analysis::kReportEventTraces : 0};
    recorder_ = analysis::make_recorder(options_.system, analyses_.record.value_or(for_files));
    recorder_->listen(start, options_.engine);
    return recorder_.get();
  }

  void finish(const sim::Workload& workload, const sim::Result& result) override {
    if (!recorder_) return;
    analysis::Recording& recording = recording_.emplace(recorder_->finish(result.outcome));
    recording.workload = result.workload;
    recording.note = result.note;
    recording.seed = result.seed;
    recording.set = result.set;
    recording.names_in = workload.symbols();

    if (report_) {
      analysis::write_report(recording, report_->open());
      report_->close();
    }
    if (trace_) {
      analysis::write_chrome_trace(recording, trace_->open());
      trace_->close();
    }
    if (profile_) {
      profile_->open() << analysis::profile_json(recording);
      profile_->close();
    }
    if (view_) view_->write(recording, analyses_.wave_around, window_);
  }

  void observe(sim::sparc::Process& process) {
    if (recorder_) recorder_->observe(process);
  }

  std::optional<analysis::Recording> take_recording() { return std::move(recording_); }

 private:
  [[nodiscard]] bool is_asked_for() const {
    return analyses_.record || analyses_.report || analyses_.trace || analyses_.profile;
  }

  const sim::RunOptions& options_;
  const AnalysisOptions& analyses_;
  support::OutputFile* report_ = nullptr;
  support::OutputFile* trace_ = nullptr;
  support::OutputFile* profile_ = nullptr;
  std::optional<WaveView> view_;
  sim::WaveWindow window_;
  std::unique_ptr<analysis::Recorder> recorder_;
  std::optional<analysis::Recording> recording_;
};

}  // namespace

AnalysedRun run(sim::RunOptions options, const AnalysisOptions& analyses) {
  if (!options.compile) options.compile = compile_builtin_program;
  AnalysisHooks hooks(options, analyses);
  options.observe_process = [&](sim::sparc::Process& process) { hooks.observe(process); };
  sim::Result result = sim::run(options, hooks);
  return {std::move(result), hooks.take_recording()};
}

std::filesystem::path compile_builtin_program(const sim::RunOptions& options,
                                              std::string_view sync) {
  const cc::Toolchain toolchain([&](std::string_view what) {
    if (options.interrupted()) throw sim::BuildInterrupted();
    if (options.progress) options.progress(what);
  });
  return toolchain.program(options.workload, sync);
}

}  // namespace atomesh::flows
