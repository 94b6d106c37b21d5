#include "flows/run/run_flow.hpp"

#include <memory>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "analysis/profile/profile_json.hpp"
#include "analysis/recorder/recorder.hpp"
#include "analysis/report/report.hpp"
#include "flows/cc/toolchain.hpp"
#include "flows/run/wave_around.hpp"
#include "flows/run/wave_view.hpp"

namespace atomesh::flows {
namespace {

/// Records a run, and writes the files that are made from the recording.
class AnalysisHooks final : public sim::RunHooks {
 public:
  /// With AnalysisOptions::wave_around, it takes the waveform over from `options`.
  AnalysisHooks(sim::RunOptions& options, const AnalysisOptions& analyses)
      : options_(options), analyses_(analyses), wave_(options.wave) {
    if (!wave_ || analyses.wave_around == 0) {
      window_ = options.wave_window;
      return;
    }
    options.console.log = &around_.emplace(options, analyses.wave_around).device_log();
    options.waves = sim::wave_format(*wave_);
    options.wave.reset();
    options.wave_window = {};
  }

  void prepare(const sim::Workload& workload, sim::OutputFiles& outputs) override {
    if ((is_asked_for() || around_) && !workload.uses_cores()) {
      throw std::invalid_argument(
          fmt::format("{} runs on the mesh alone, so it has no cores or transactions to show; name "
                      "another workload",
                      workload.name()));
    }
    if (around_) around_file_ = outputs.add("--wave", wave_);
    report_ = outputs.add("--report", analyses_.report);
    trace_ = outputs.add("--trace", analyses_.trace);
    profile_ = outputs.add("--json", analyses_.profile);
    if (wave_ && WaveView::can_write(*wave_)) view_.emplace(*wave_, outputs);
    function_at_ = workload.function_names();
  }

  tb::Monitor* attach(sim::StartOptions& start) override {
    if (!is_asked_for() && !view_ && !around_) return nullptr;
    const analysis::RecordOptions for_files{
        .event_traces = report_ ? analysis::kReportEventTraces : 0, .is_detailed = is_asked_for()};
    recorder_ = analysis::make_recorder(options_.system, analyses_.record.value_or(for_files));
    recorder_->listen(start);
    if (around_) {
      start.trace = [this, record = start.trace](const sim::TraceEvent& event) {
        record(event);
        around_->poll(event.cycle);
      };
    }
    return recorder_.get();
  }

  void observe(sim::LoadedProgram& process) override {
    if (recorder_) recorder_->observe(process);
  }

  void starting(sim::Simulation& simulation) override {
    if (around_) around_->start(simulation, recorder_->so_far(), function_at_);
  }

  void simulated(const tb::Outcome& outcome) override {
    if (!around_) return;
    window_ = around_->finish(outcome, *around_file_);
    around_file_->close();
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
    if (view_ && window_) {
      view_->write(recording, function_at_ != nullptr, analyses_.wave_around, *window_);
    }
  }

  /// For an exception that has ended the run.
  void fail(std::string_view error) const {
    if (around_) around_->fail(error);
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
  std::optional<std::filesystem::path> wave_;
  std::optional<sim::WaveWindow> window_;  ///< Unless no waveform is written.
  sim::FunctionNames function_at_;
  std::optional<WaveView> view_;
  std::optional<WaveAround> around_;
  support::OutputFile* around_file_ = nullptr;
  std::unique_ptr<analysis::Recorder> recorder_;
  std::optional<analysis::Recording> recording_;
};

}  // namespace

AnalysedRun run(sim::RunOptions options, const AnalysisOptions& analyses) {
  if (!options.compile) options.compile = compile_builtin_program;
  AnalysisHooks hooks(options, analyses);
  try {
    sim::Result result = sim::run(options, hooks);
    return {std::move(result), hooks.take_recording()};
  } catch (const std::exception& error) {
    hooks.fail(error.what());
    throw;
  }
}

std::filesystem::path compile_builtin_program(const sim::RunOptions& options, std::string_view cpu,
                                              std::string_view sync) {
  const cc::Toolchain toolchain(
      [&](std::string_view what) {
        if (options.interrupted()) throw sim::BuildInterrupted();
        if (options.progress) options.progress(what);
      },
      cc::target_of(cpu));
  return toolchain.program(options.workload, sync);
}

}  // namespace atomesh::flows
