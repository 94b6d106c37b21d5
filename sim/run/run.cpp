#include "sim/run/run.hpp"

#include <chrono>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "analysis/recorder/recorder.hpp"
#include "analysis/report/report.hpp"
#include "sim/model/mesh.hpp"
#include "sim/run/load_workload.hpp"
#include "sim/run/slowness.hpp"
#include "sim/run/wave.hpp"
#include "support/output_file.hpp"
#include "tb/driver/driver.hpp"
#include "tb/history/csv.hpp"
#include "tb/wrong.hpp"

namespace atomesh::sim {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

class SinkList final : public tb::HistorySink {
 public:
  void include(tb::HistorySink& sink) { sinks_.push_back(&sink); }

  void initial(tb::Address address, tb::Word value) override {
    for (HistorySink* sink : sinks_) sink->initial(address, value);
  }
  void add(const tb::Row& row) override {
    for (HistorySink* sink : sinks_) sink->add(row);
  }
  void settled(tb::Cycle cycle) override {
    for (HistorySink* sink : sinks_) sink->settled(cycle);
  }

 private:
  std::vector<tb::HistorySink*> sinks_;
};

/// A run whose input has passed every check that needs no model.
class CheckedRun {
 public:
  explicit CheckedRun(const RunOptions& options)
      : options_(options),
        loaded_(load_workload(options)),
        result_{.system = options.system,
                .workload = options.workload,
                .seed = options.seed,
                .set = options.set} {
    if (loaded_.traffic) result_.traffic = {.plan = *loaded_.traffic};
    std::vector<std::pair<std::filesystem::path, std::string>> taken;
    if (loaded_.file)
      taken.emplace_back(*loaded_.file, loaded_.program ? "the program" : "the stream");
    if (options.config) taken.emplace_back(*options.config, "the file of --config");
    for (const auto& [input, role] : gen::input_files(options.system))
      taken.emplace_back(input, role);
    const auto claim = [&](std::optional<support::OutputFile>& file, const std::string& flag,
                           const std::optional<std::filesystem::path>& path) {
      if (!path) return;
      file.emplace(flag, *path);
      for (const auto& [other, role] : taken) file->spare(other, role);
      taken.emplace_back(*path, "the file of " + flag);
    };
    claim(json_, "--json", options.json);
    claim(history_, "--history", options.history);
    claim(report_, "--report", options.report);
    claim(trace_, "--trace", options.trace);
    claim(wave_, "--wave", options.wave);
    if (wave_ && WaveView::suits(*options.wave)) {
      claim(save_file_, "--wave's save file", WaveView::save_file(*options.wave));
      view_.emplace(*options.wave);
    }
    if (options.wave_around != 0 && loaded_.file && !is_regular_file(*loaded_.file)) {
      throw std::invalid_argument(
          "--wave-around: the run is played twice, so its stream must be a file, and not a pipe");
    }
  }

  void play_on_model() {
    result_.host.engine = options_.engine == Engine::Flat ? "flat" : "tiled";
    const ModelOptions build = model_options(options_);
    StartOptions start{.seed = options_.seed, .stall_percent = loaded_.stall_percent};
    if (result_.traffic) {
      std::unique_ptr<Mesh> mesh;
      if (built([&] { mesh = start_mesh(options_.system, build, start); })) {
        measure_traffic(*result_.traffic, *mesh);
      }
      return;
    }

    if (wave_) start.wave_window = window_ = wave_window(options_);
    if (options_.record || view_) {
      recorder_ = analysis::make_recorder(options_.system,
                                          options_.record.value_or(analysis::Wanted{.stories = 0}));
      recorder_->listen(start, options_.engine);
    }
    std::unique_ptr<Model> model;
    if (!built([&] { model = std::make_unique<Model>(options_.system, build); })) return;
    if (wave_) start.wave = wave_->scratch();
    try {
      const std::unique_ptr<Simulation> simulation = model->start(start);
      play_on(*simulation);
      result_.row_counts = simulation->row_counts();
    } catch (const tb::Wrong& wrong) {
      end_unplayed({.verdict = tb::Verdict::Wrong,
                    .message = fmt::format("during reset: {}", wrong.what())});
    }
  }

  void play_on(tb::Design& design) {
    SinkList sinks;
    WaitMeter waits(options_.system.cores);
    sinks.include(waits);
    std::optional<tb::CsvWriter> csv;
    if (history_) sinks.include(csv.emplace(history_->open()));
    if (options_.sink) sinks.include(*options_.sink);

    const Clock::time_point start = Clock::now();
    tb::PlayOptions play{.max_cycles = options_.max_cycles,
                         .history = &sinks,
                         .check = options_.check,
                         .monitor = recorder_.get(),
                         .slowness = slowness_of(options_.system, loaded_.stall_percent),
                         .interrupt = options_.interrupt};
    if (options_.progress) play.progress = reporter(start, "requests");
    const tb::Platform platform = platform_of(options_.system);
    const auto through_rtl = [&](tb::Workload workload) {
      return tb::play(design, platform, std::move(workload), play);
    };
    if (loaded_.program) {
      sparc::FastForward limits{.max_cycles = options_.max_cycles, .interrupt = options_.interrupt};
      if (options_.progress) limits.progress = reporter(start, "instructions fast-forwarded");
      sparc::Console console = options_.console;
      console.opening = [this](const std::string& path) { spare_input(path); };
      result_.outcome = sparc::launch(*loaded_.program, options_.system, platform, console, limits,
                                      through_rtl, result_.program.emplace());
    } else {
      result_.outcome = through_rtl(std::move(loaded_.workload));
    }
    result_.worst_waits = waits.worst_waits(result_.outcome.last_cycle());
    result_.host.sim_seconds = seconds_since(start);
  }

  Result write_files() {
    check_window(options_, result_.outcome);
    if (recorder_) finish_recording();
    for (auto* file : {&history_, &wave_}) {
      if (*file) (*file)->close();
    }
    if (json_) {
      json_->open() << to_json_text(result_);
      json_->close();
    }
    if (report_) {
      analysis::write_report(*result_.recording, report_->open());
      report_->close();
    }
    if (trace_) {
      analysis::write_chrome_trace(*result_.recording, trace_->open());
      trace_->close();
    }
    if (view_ && recorder_) view_->write(*result_.recording, options_.wave_around, window_);
    for (auto* file : {&history_, &wave_, &report_, &trace_, &json_}) {
      if (*file) (*file)->commit();
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool interrupted() const {
    return options_.interrupt != nullptr && *options_.interrupt;
  }

  void spare_input(const std::string& path) const {
    if (path.empty()) return;
    for (const auto* file : {&json_, &history_, &report_, &trace_, &wave_, &save_file_}) {
      if (*file) (*file)->spare(path, "a file that the program reads");
    }
  }

  void finish_recording() {
    auto recording = std::make_shared<analysis::Recording>(recorder_->finish(result_.outcome));
    recording->workload = result_.workload;
    recording->note = note(result_);
    recording->seed = result_.seed;
    recording->set = result_.set;
    if (loaded_.program) {
      recording->names_in = [executable = loaded_.program->executable, system = options_.system](
                                tb::Address start, tb::Address size) {
        return sparc::names_in(*executable, system, {start, start + size});
      };
    }
    result_.recording = std::move(recording);
  }

  /// Times a build. False after an interrupt, which is then the result.
  bool built(const std::function<void()>& build) {
    const Clock::time_point start = Clock::now();
    try {
      build();
    } catch (const std::runtime_error&) {
      if (!interrupted()) throw;  // Ctrl-C ends the compiler too, which is no failure of the tool.
    }
    result_.host.build_seconds = seconds_since(start);
    if (!interrupted()) return true;
    end_unplayed({.verdict = tb::Verdict::Interrupted, .message = "stopped before cycle 0"});
    return false;
  }

  void measure_traffic(traffic::Curve& curve, Mesh& mesh) {
    const Clock::time_point start = Clock::now();
    traffic::Limits limits{.max_cycles = options_.max_cycles, .interrupt = options_.interrupt};
    if (options_.progress) limits.progress = reporter(start, "packets");
    end_unplayed(traffic::measure(curve, mesh, limits));
    result_.host.sim_seconds = seconds_since(start);
  }

  /// For a run in which no core has done anything.
  void end_unplayed(tb::Outcome outcome) {
    outcome.cores.assign(options_.system.cores, {.cycles = {.idle = outcome.cycles}});
    result_.outcome = std::move(outcome);
    if (history_) tb::CsvWriter{history_->open()};
  }

  [[nodiscard]] std::function<void(tb::Cycle, std::uint64_t)> reporter(Clock::time_point start,
                                                                       const char* things) const {
    constexpr double kPause = 0.25;
    return [this, start, things, due = kPause](tb::Cycle cycle, std::uint64_t count) mutable {
      const double elapsed = seconds_since(start);
      if (elapsed < due) return;
      due = elapsed + kPause;
      options_.progress(fmt::format("running {}: cycle {}, {} {}, {:.0f} s", options_.workload,
                                    cycle, count, things, elapsed));
    };
  }

  const RunOptions& options_;
  LoadedWorkload loaded_;
  Result result_;
  std::unique_ptr<analysis::Recorder> recorder_;
  std::optional<support::OutputFile> json_;
  std::optional<support::OutputFile> history_;
  std::optional<support::OutputFile> report_;
  std::optional<support::OutputFile> trace_;
  std::optional<support::OutputFile> wave_;
  std::optional<support::OutputFile> save_file_;  ///< Only checked here: `view_` writes it.
  WaveWindow window_;
  std::optional<WaveView> view_;
};

}  // namespace

ModelOptions model_options(const RunOptions& options) {
  return {.engine = options.engine,
          .waves = options.wave ? wave_format(*options.wave) : Waves::None,
          .progress = options.progress,
          .interrupt = options.interrupt,
          .mutate = options.mutate};
}

void build_model(const RunOptions& options) {
  if (options.workload == traffic::kInfo.name) {
    start_mesh(options.system, model_options(options), {});
  } else {
    const Model model(options.system, model_options(options));
  }
}

Result run(const RunOptions& options) {
  if (options.workload == traffic::kInfo.name &&
      (options.wave || options.engine != Engine::Tiled)) {
    throw std::invalid_argument(
        fmt::format("{}: traffic runs only on the tiled engine; leave it out",
                    options.wave ? "--wave" : "--engine flat"));
  }
  if (options.workload == traffic::kInfo.name && options.record) {
    throw std::invalid_argument(
        "traffic runs on the mesh alone, so it has no cores or transactions to show; name another "
        "workload");
  }
  if (options.wave && options.engine != Engine::Flat) {
    throw std::invalid_argument(
        "--wave: the tiled engine writes no waveform; leave out --engine, or say --engine flat");
  }
  CheckedRun checked(options);
  checked.play_on_model();
  return checked.write_files();
}

Result run(const RunOptions& options, tb::Design& design) {
  if (options.workload == traffic::kInfo.name) {
    throw std::invalid_argument("traffic runs on the mesh alone, and not through core ports");
  }
  CheckedRun checked(options);
  checked.play_on(design);
  return checked.write_files();
}

}  // namespace atomesh::sim
