// The event loop: runs programs against the design's core ports, and reports to the monitors.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "tb/driver/drive_options.hpp"
#include "tb/driver/event_queue.hpp"
#include "tb/driver/history_recorder.hpp"
#include "tb/driver/log_guard.hpp"
#include "tb/driver/parked_cores.hpp"
#include "tb/driver/statistics.hpp"
#include "tb/driver/watchdog.hpp"

namespace atomesh::tb {

/// Its work in a cycle is proportional to the events of that cycle, not to the number of cores.
class PortDriver final : private Observer {
 public:
  PortDriver(Design& design, const Platform& platform, const DriveOptions& options,
             HistoryRecorder& recorder);

  /// `checked` says whether the final check reads the word even if no core accesses it.
  void preload(const InitialWord& word, bool checked);

  /// Runs `programs`, the first on core 0 and so on, until they have ended and their stores have
  /// taken effect. They must have ended by cycle `limit`. Another set may follow if these pass.
  /// Wrong and std::invalid_argument propagate to the caller. `clock` is as in Workload.
  Ending run(std::span<const std::unique_ptr<Program>> programs, Cycle limit = kNever,
             const std::function<void(Cycle)>& clock = nullptr);

  /// The counts so far, with no verdict.
  [[nodiscard]] Outcome counts() const { return statistics_.close(now_); }

  /// Of the last run(), until its programs ended or it was cut short. Once for each.
  Utilization take_utilization();

  /// Ends a counted stage. What runs from here to resume() is in no count, and is not reported to
  /// the monitor.
  void pause(Verdict verdict);
  void resume();

  /// The words of the workload's memory that were preloaded or accessed.
  [[nodiscard]] const WordSet& touched() const { return touched_; }

 private:
  struct LogGrowth {
    CoreId core;
    Address start;
    Address end;
  };

  void phase_changed(CoreId core, Phase phase, Cycle since) override;
  void log_grew(CoreId core, Address start, Address end) override;
  void request_performed(CoreId core) override;
  void store_performed(CoreId core) override;
  void request_deferred(CoreId core) override;
  void serial_changed(CoreId core, bool granted) override;
  void committed_serially(CoreId core) override;
  void answered(CoreId core, const Response& response) override;

  void start_programs(std::span<const std::unique_ptr<Program>> programs);
  std::optional<Ending> deliver_responses();
  void take_turn(const Turn& turn);
  void act(CoreId core);
  void offer(CoreId core, Request request);
  void finish(CoreId core);
  void unpark(CoreId core, const Turn& present);
  void unpark_all(const Turn& present);
  std::optional<Ending> supervise(Cycle limit);
  [[nodiscard]] bool stands_still() const;
  void advance(Cycle limit, const std::function<void(Cycle)>& clock);
  [[nodiscard]] Ending with_waits(Ending ending) const;
  [[noreturn]] void fail_port(CoreId core, std::string_view what) const;

  Design& design_;
  const Platform& platform_;
  const DriveOptions& options_;
  HistoryRecorder& recorder_;
  Monitor* monitor_ = options_.monitor;

  std::vector<CoreState> cores_;
  WordSet touched_;
  EventQueue event_queue_{cores_};
  ParkedCores parked_{design_, cores_};
  Statistics statistics_{platform_.cores};
  std::optional<Statistics> statistics_at_pause_;
  std::optional<Utilization> utilization_;  ///< Once the programs have ended.
  LogGuard log_guard_{platform_, touched_};
  Watchdog watchdog_{cores_, options_.slowness};

  Cycle now_ = design_.now();
  unsigned running_ = 0;    ///< Programs that have not ended.
  unsigned in_flight_ = 0;  ///< Outstanding requests and buffered stores.
  bool acted_ = false;      ///< In this cycle.
  bool offered_ = false;    ///< In this cycle.
  std::uint64_t iterations_ = 0;

  // What the last step reported. Programs and checks run after it, and not from within the design.
  std::vector<CoreId> answered_;
  std::vector<LogGrowth> grown_;
};

}  // namespace atomesh::tb
