#include "sim/run/run.hpp"

#include <chrono>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "sim/run/output_file.hpp"
#include "sim/run/source.hpp"
#include "tb/driver/driver.hpp"
#include "tb/history/csv.hpp"
#include "tb/wrong.hpp"

namespace atomesh::sim {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// A generous guess, for the watchdog only: a write-back, a fetch, and two trips across the mesh.
tb::Slowness slowness_of(const gen::System& system, unsigned stall_percent) {
  const tb::Cycle hops = 2 * (system.mesh.width + system.mesh.height);
  const tb::Cycle travel = hops * system.hop_cycles + 4 * system.line_words + 40;
  return {.miss = 2 * system.memory_latency + travel * 100 / (100 - stall_percent),
          .backoff = system.backoff ? system.backoff_max : 0};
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
    std::vector<std::pair<std::filesystem::path, std::string>> taken;
    if (loaded_.file) taken.emplace_back(*loaded_.file, "the stream");
    if (options.config) taken.emplace_back(*options.config, "the file of --config");
    const auto claim = [&](std::optional<OutputFile>& file, const std::string& flag,
                           const std::optional<std::filesystem::path>& path) {
      if (!path) return;
      file.emplace(flag, *path);
      for (const auto& [other, role] : taken) file->spare(other, role);
      taken.emplace_back(*path, "the file of " + flag);
    };
    claim(json_, "--json", options.json);
    claim(history_, "--history", options.history);
    claim(wave_, "--wave", options.wave);
  }

  void play_on_model() {
    result_.host.engine = options_.engine == Engine::Flat ? "flat" : "tiled";
    build_model();
    if (interrupted()) return end_unplayed(tb::Verdict::Interrupted, "stopped before cycle 0");

    StartOptions start{.seed = options_.seed, .stall_percent = loaded_.stall_percent};
    if (wave_) start.wave = wave_->scratch();
    try {
      play_on(*model_->start(start));
    } catch (const tb::Wrong& wrong) {
      end_unplayed(tb::Verdict::Wrong, fmt::format("during reset: {}", wrong.what()));
    }
  }

  void play_on(tb::Design& design) {
    SinkList sinks;
    std::optional<tb::CsvWriter> csv;
    if (history_) sinks.include(csv.emplace(history_->open()));
    if (options_.sink) sinks.include(*options_.sink);

    const Clock::time_point start = Clock::now();
    tb::PlayOptions play{.max_cycles = options_.max_cycles,
                         .history = &sinks,
                         .check = options_.check,
                         .slowness = slowness_of(options_.system, loaded_.stall_percent),
                         .interrupt = options_.interrupt};
    if (options_.progress) play.progress = reporter(start);
    result_.outcome =
        tb::play(design, platform_of(options_.system), std::move(loaded_.workload), play);
    result_.host.sim_seconds = seconds_since(start);
  }

  Result write_files() {
    for (auto* file : {&history_, &wave_}) {
      if (*file) (*file)->close();
    }
    if (json_) {
      json_->open() << to_json_text(result_);
      json_->close();
    }
    for (auto* file : {&history_, &wave_, &json_}) {
      if (*file) (*file)->commit();
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool interrupted() const {
    return options_.interrupt != nullptr && *options_.interrupt;
  }

  /// Leaves `model_` empty only after an interrupt.
  void build_model() {
    const Clock::time_point start = Clock::now();
    try {
      model_.emplace(options_.system,
                     ModelOptions{.engine = options_.engine,
                                  .waves = wave_ ? wave_format(*options_.wave) : Waves::None,
                                  .progress = options_.progress,
                                  .interrupt = options_.interrupt});
    } catch (const std::runtime_error&) {
      if (!interrupted()) throw;  // Ctrl-C ends the compiler too, which is no failure of the tool.
    }
    result_.host.build_seconds = seconds_since(start);
  }

  void end_unplayed(tb::Verdict verdict, std::string message) {
    result_.outcome = {.verdict = verdict, .message = std::move(message)};
    result_.outcome.cores.resize(options_.system.cores);
    if (history_) tb::CsvWriter{history_->open()};
  }

  [[nodiscard]] std::function<void(tb::Cycle, std::uint64_t)> reporter(
      Clock::time_point start) const {
    constexpr double kPause = 0.25;
    return [this, start, due = kPause](tb::Cycle cycle, std::uint64_t requests) mutable {
      const double elapsed = seconds_since(start);
      if (elapsed < due) return;
      due = elapsed + kPause;
      options_.progress(fmt::format("running {}: cycle {}, {} requests, {:.0f} s",
                                    options_.workload, cycle, requests, elapsed));
    };
  }

  const RunOptions& options_;
  LoadedWorkload loaded_;
  Result result_;
  std::optional<OutputFile> json_;
  std::optional<OutputFile> history_;
  std::optional<OutputFile> wave_;
  std::optional<Model> model_;
};

}  // namespace

Result run(const RunOptions& options) {
  if (options.wave && options.engine != Engine::Flat) {
    throw std::invalid_argument(
        "--wave: the tiled engine writes no waveform; leave out --engine, or say --engine flat");
  }
  CheckedRun checked(options);
  checked.play_on_model();
  return checked.write_files();
}

Result run(const RunOptions& options, tb::Design& design) {
  CheckedRun checked(options);
  checked.play_on(design);
  return checked.write_files();
}

}  // namespace atomesh::sim
