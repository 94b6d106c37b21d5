#include "sim/run/testbench.hpp"

#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "gen/config/user_rtl.hpp"
#include "sim/run/slowness.hpp"
#include "tb/driver/driver.hpp"
#include "tb/history/csv.hpp"
#include "tb/wrong.hpp"

namespace atomesh::sim {
namespace {

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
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

}  // namespace

Testbench::Testbench(const RunOptions& options, const Workload& workload, RunHooks& hooks,
                     tb::Design* design)
    : options_(options),
      workload_(workload),
      hooks_(hooks),
      own_design_(design),
      result_{.system = options.system,
              .workload = options.workload,
              .seed = options.seed,
              .set = options.set},
      outputs_(options.system, options.config) {
  if (const std::optional<InputFile> file = workload.file()) outputs_.protect(*file);
  json_ = outputs_.add("--json", options.json);
  history_ = outputs_.add("--history", options.history);
  wave_ = outputs_.add("--wave", options.wave);
  hooks.prepare(workload, outputs_);
}

void Testbench::run_cores(const std::function<tb::Outcome(const Driver&)>& body,
                          const std::function<void()>& build_cpus) {
  if (build_cpus && !timed_build(build_cpus)) return;
  if (own_design_) return drive(*own_design_, nullptr, body);

  StartOptions start{.seed = options_.seed, .stall_percent = stall_percent(options_)};
  tb::Monitor* monitor = hooks_.attach(start);
  std::optional<Model> model;
  if (!timed_build([&] { model.emplace(options_.system, model_options(options_)); })) return;
  try {
    const std::unique_ptr<Simulation> simulation = model->start(start);
    if (wave_) {
      simulation->record({wave_->scratch(), options_.wave_window, workload_.function_names()});
    }
    drive(*simulation, monitor, [&](const Driver& driver) {
      return body([&](tb::Workload programs) {
        hooks_.starting(*simulation);
        tb::Outcome outcome = driver(std::move(programs));
        hooks_.simulated(outcome);
        simulation->finish_wave();
        return outcome;
      });
    });
    result_.row_counts = simulation->row_counts();
    result_.race_counts = simulation->race_counts();
  } catch (const tb::Wrong& wrong) {
    end_with_idle_cores(
        {.verdict = tb::Verdict::Wrong, .message = fmt::format("during reset: {}", wrong.what())});
  }
}

void Testbench::run_mesh(const std::function<tb::Outcome(Mesh&)>& body) {
  if (own_design_) {
    throw std::invalid_argument(
        fmt::format("{} runs on the mesh alone, and not through core ports", options_.workload));
  }
  const StartOptions start{.seed = options_.seed, .stall_percent = stall_percent(options_)};
  std::unique_ptr<Mesh> mesh;
  if (!timed_build([&] { mesh = start_mesh(options_.system, model_options(options_), start); })) {
    return;
  }
  simulation_start_ = Clock::now();
  end_with_idle_cores(body(*mesh));
  result_.host.sim_seconds = seconds_since(simulation_start_);
}

std::function<void(tb::Cycle, std::uint64_t)> Testbench::progress_reporter(
    const char* things) const {
  constexpr double kPauseSeconds = 0.25;
  if (!options_.progress) return nullptr;
  return [this, things, due = kPauseSeconds](tb::Cycle cycle, std::uint64_t count) mutable {
    const double elapsed = seconds_since(simulation_start_);
    if (elapsed < due) return;
    due = elapsed + kPauseSeconds;
    options_.progress(fmt::format("running {}: cycle {}, {} {}, {:.0f} s", options_.workload, cycle,
                                  count, things, elapsed));
  };
}

Result Testbench::finish() {
  const tb::Outcome& outcome = result_.outcome;
  if (outcome.verdict == tb::Verdict::Pass && options_.wave_window.first > outcome.last_cycle()) {
    throw std::invalid_argument(fmt::format("--wave-from {}: the run ends in cycle {}",
                                            options_.wave_window.first, outcome.last_cycle()));
  }
  if (const auto& rtl = options_.system.rtl) result_.outcome.message = rtl->placed(outcome.message);
  if (history_) history_->close();
  if (wave_) wave_->close();
  if (json_) {
    json_->open() << to_json_text(result_);
    json_->close();
  }
  hooks_.finish(workload_, result_);
  outputs_.commit();
  return std::move(result_);
}

bool Testbench::timed_build(const std::function<void()>& build) {
  result_.host.engine =
      engine_for(options_.system, options_.engine) == Engine::Flat ? "flat" : "tiled";
  const Clock::time_point start = Clock::now();
  try {
    build();
  } catch (const std::runtime_error&) {
    // Ctrl-C also ends the compiler, which does not count as a failure of the tool.
    if (!options_.interrupted()) throw;
  }
  result_.host.build_seconds += seconds_since(start);
  if (!options_.interrupted()) return true;
  end_with_idle_cores({.verdict = tb::Verdict::Interrupted, .message = "stopped before cycle 0"});
  return false;
}

void Testbench::drive(tb::Design& design, tb::Monitor* monitor,
                      const std::function<tb::Outcome(const Driver&)>& body) {
  SinkList sinks;
  WaitMeter waits(options_.system.cores);
  sinks.include(waits);
  std::optional<tb::CsvWriter> csv;
  if (history_) sinks.include(csv.emplace(history_->open()));
  if (options_.sink) sinks.include(*options_.sink);

  simulation_start_ = Clock::now();
  result_.outcome = body([&](tb::Workload programs) {
    return tb::drive(design, platform_of(options_.system), std::move(programs),
                     {.max_cycles = options_.max_cycles,
                      .history = &sinks,
                      .check = options_.check,
                      .monitor = monitor,
                      .slowness = slowness_of(options_.system, stall_percent(options_)),
                      .interrupt = options_.interrupt,
                      .progress = progress_reporter("requests")});
  });
  result_.worst_waits = waits.worst_waits(result_.outcome.last_cycle());
  result_.host.sim_seconds = seconds_since(simulation_start_);
}

void Testbench::end_with_idle_cores(tb::Outcome outcome) {
  outcome.cores.assign(options_.system.cores, {.cycles = {.idle = outcome.cycles}});
  result_.outcome = std::move(outcome);
  if (history_) tb::CsvWriter{history_->open()};  // Writes the header.
}

}  // namespace atomesh::sim
