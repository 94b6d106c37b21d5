// The waveform of the cycles around an abort, from a single run. Those cycles are known only once
// they are over, so the run leaves snapshots of its process behind, and one of them repeats them.
#pragma once

#include <list>
#include <optional>

#include "analysis/recording/recording.hpp"
#include "flows/run/snapshot.hpp"
#include "sim/model/simulation.hpp"
#include "sim/program/device_log.hpp"
#include "sim/run/run_options.hpp"
#include "support/output_file.hpp"

namespace atomesh::flows {

/// The functions are called in this order. In a snapshot, they end the process with the window.
class WaveAround {
 public:
  WaveAround(const sim::RunOptions& options, analysis::AbortNumber number)
      : options_(options), number_(number) {}

  /// For the program's console.
  [[nodiscard]] sim::DeviceLog& device_log() { return device_log_; }

  /// Before cycle 0. `recording` grows with the run.
  void start(sim::Simulation& simulation, const analysis::Recording& recording,
             sim::FunctionNames function_at);

  /// With each protocol event.
  void poll(tb::Cycle now);

  /// Writes the waveform, and returns its window; nothing if an interrupt came before the abort.
  /// Throws std::invalid_argument if the run has no such abort.
  std::optional<sim::WaveWindow> finish(const tb::Outcome& outcome, support::OutputFile& file);

  /// For an exception that has ended the run. It returns only in the original process.
  void fail(std::string_view error) const;

 private:
  /// What a snapshot is to record.
  struct Order {
    std::string path;
    sim::WaveWindow window;
    tb::Cycle reported = 0;  ///< As in the abort.

    void serialize(auto& archive) { archive(path, window.first, window.last, reported); }
  };

  struct Taken {
    explicit Taken(tb::Cycle now) : cycle(now) {}

    tb::Cycle cycle;
    Snapshot snapshot;
  };

  [[nodiscard]] const analysis::Abort* abort() const;
  void take_snapshot(tb::Cycle now);
  void resume(Snapshot& snapshot, const Order& order);
  [[noreturn]] void end_snapshot();

  const sim::RunOptions& options_;
  analysis::AbortNumber number_;
  sim::Simulation* simulation_ = nullptr;
  const analysis::Recording* recording_ = nullptr;
  sim::FunctionNames function_at_;

  sim::DeviceLog device_log_;
  std::list<Taken> snapshots_;  ///< The oldest first. In a snapshot, the last is itself.
  std::uint64_t events_ = 0;
  std::uint64_t events_at_snapshot_ = 0;
  std::optional<Order> order_;  ///< Only in a snapshot.
};

}  // namespace atomesh::flows
