// Detects a run that makes no progress, although its cores or its design are still active.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "tb/driver/core_state.hpp"
#include "tb/driver/drive_options.hpp"
#include "tb/driver/outcome.hpp"
#include "tb/driver/state_table.hpp"

namespace atomesh::tb {

/// Progress is a core reaching a state that it has not been in before, or a write made from such a
/// state. Each progress starts a new epoch. The watchdog ends the run only if, within one epoch,
/// every core is stuck: it repeats a loop, aborts again and again, waits for a flag, or has waited
/// for the design for longer than a correct design takes. A core that sleeps or computes is never
/// stuck, however long it takes. Everything is counted in actions and simulated cycles, so the
/// watchdog fires in the same cycle on every engine.
class Watchdog {
 public:
  Watchdog(const std::vector<CoreState>& cores, const Slowness& slowness);

  /// Forgets all that it has observed.
  void restart(Cycle now);

  void acted(CoreId core, const Action& action, Cycle now);
  void answered(const Row& row);
  void store_performed(CoreId core, Cycle now);
  void rolled_back(CoreId core, Cycle now);
  void request_deferred(CoreId core, Cycle now);

  /// The cycle in which to call examine() if cores still wait for the design by then.
  [[nodiscard]] Cycle next_check() const { return next_check_; }

  /// Must also be called in each cycle in which a core has acted. It usually returns at once.
  std::optional<Ending> examine(Cycle now, const Design& design) {
    if (now < next_check_ && actions_ < next_check_actions_) return std::nullopt;
    return find_hang(now, design);
  }

 private:
  /// What one core has done in one epoch.
  struct EpochCounts {
    std::uint64_t epoch = 0;
    /// Consecutive actions that were Novelty::Repeated, since the last abort.
    std::uint64_t repeats = 0;
    std::uint64_t aborts = 0;
    std::uint64_t self_aborts = 0;  ///< Those of `aborts` that the program asked for.
    std::uint64_t waits = 0;        ///< How often a policy has made the latest request wait.
    Cycle last_wait = 0;            ///< The cycle of the last wait that was within Slowness::waits.
    std::uint64_t drained = 0;      ///< Buffered stores that were performed.
  };

  /// The core's latest transaction, with its retries.
  struct Attempts {
    std::uint64_t actions = 0;            ///< Of the latest attempt.
    std::uint64_t stores = 0;             ///< Of the latest attempt.
    std::uint64_t accesses = 0;           ///< Of the latest attempt.
    std::uint64_t longest = 0;            ///< Actions of the longest attempt that aborted.
    std::uint64_t wasted = 0;             ///< Actions of all attempts that aborted.
    std::vector<std::uint64_t> children;  ///< `actions` before the `begin` of each inner level.

    void aborted(unsigned depth);
  };

  struct WatchedCore {
    EpochCounts epoch_counts;
    Attempts attempts;
    Novelty novelty = Novelty::New;  ///< Of the latest action.
    unsigned novel_stores = 0;       ///< Buffered stores, up to the last one made from a new state.
  };

  std::optional<Ending> find_hang(Cycle now, const Design& design);
  [[nodiscard]] Ending describe_hang(Cycle now, const Design& design);
  [[nodiscard]] bool is_stuck(CoreId core);
  [[nodiscard]] Cycle longest_wait(CoreId core) const;
  [[nodiscard]] Cycle request_timeout() const;
  [[nodiscard]] Cycle timer_margin() const { return 2 * slowness_.pause; }
  EpochCounts& epoch_counts(CoreId core);
  void wrote(const WatchedCore& watched, Cycle now);
  void progress(Cycle now);
  void note_activity(Cycle now);

  const std::vector<CoreState>& cores_;
  Slowness slowness_;
  std::vector<WatchedCore> watched_;
  StateTable states_;

  std::uint64_t actions_ = 0;
  Cycle last_action_ = 0;
  std::uint64_t epoch_ = 0;
  Cycle last_progress_ = 0;
  /// Loops write memory in this epoch, which may yet release a spinning core.
  bool loops_write_ = false;

  Cycle last_activity_ = 0;  ///< When a core that was not stuck last did something.
  std::uint64_t actions_at_activity_ = 0;

  Cycle next_check_ = 0;
  std::uint64_t next_check_actions_ = 0;
};

}  // namespace atomesh::tb
