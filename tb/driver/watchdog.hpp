// Notices that a run has stopped getting anywhere, although it has not come to a standstill.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "tb/driver/core_state.hpp"
#include "tb/driver/driver.hpp"
#include "tb/driver/visits.hpp"

namespace atomesh::tb {

/// How a stage of a run ended.
struct Ending {
  Verdict verdict = Verdict::Pass;
  std::string message;
};

/// Progress is a core reaching a state that it has not been in before, or a write made from such a
/// state. It starts a new epoch. The alarm needs evidence against every core from within one epoch:
/// that it has gone round a loop, aborts again and again, waits for a flag, or has waited for the
/// design for longer than a healthy one takes. Time alone proves nothing against a core that sleeps
/// or computes. All of this is counted in actions and simulated cycles, so every engine raises the
/// alarm in the same cycle.
class Watchdog {
 public:
  Watchdog(const std::vector<CoreState>& cores, const Slowness& slowness);

  /// Forgets all evidence.
  void restart(Cycle now);

  void acted(CoreId core, const Action& action, Cycle now);
  void answered(const Row& row);
  void store_performed(CoreId core, Cycle now);
  void rolled_back(CoreId core, Cycle now);
  void told_to_wait(CoreId core, Cycle now);

  /// The cycle in which to call examine() if cores still wait for the design by then.
  [[nodiscard]] Cycle next_check() const { return next_check_; }

  /// Also to be called in each cycle in which a core has acted. It seldom does anything.
  std::optional<Ending> examine(Cycle now, const Design& design) {
    if (now < next_check_ && actions_ < next_check_actions_) return std::nullopt;
    return weigh_evidence(now, design);
  }

 private:
  /// Against one core, from one epoch.
  struct Evidence {
    std::uint64_t epoch = 0;
    std::uint64_t repeats = 0;  ///< Actions in a row that were Visit::Again, since the last abort.
    std::uint64_t aborts = 0;
    std::uint64_t self_aborts = 0;  ///< Those of them that it asked for.
    std::uint64_t waits = 0;        ///< Times that a policy has made its latest request wait...
    Cycle last_wait = 0;            ///< ...and the last of those that a healthy one might have.
    std::uint64_t drained = 0;      ///< Buffered stores that were performed.
  };

  /// The core's latest transaction, with its retries.
  struct Attempts {
    std::uint64_t actions = 0;            ///< Since the latest attempt began.
    std::uint64_t stores = 0;             ///< Of the latest attempt.
    std::uint64_t accesses = 0;           ///< Likewise.
    std::uint64_t longest = 0;            ///< Actions of the longest that aborted.
    std::uint64_t wasted = 0;             ///< Actions of all that aborted.
    std::vector<std::uint64_t> children;  ///< `actions` before the `begin` of each inner level.

    void aborted(unsigned depth);
  };

  struct Suspect {
    Evidence evidence;
    Attempts attempts;
    Visit visit = Visit::New;  ///< Of the latest action.
    unsigned news = 0;         ///< The write buffer's entries up to the last from a new state.
  };

  std::optional<Ending> weigh_evidence(Cycle now, const Design& design);
  [[nodiscard]] Ending alarm(Cycle now, const Design& design);
  [[nodiscard]] bool is_stuck(CoreId core);
  [[nodiscard]] Cycle allowance(CoreId core) const;
  Evidence& evidence(CoreId core);
  void wrote(const Suspect& suspect, Cycle now);
  void progress(Cycle now);
  void hope(Cycle now);

  const std::vector<CoreState>& cores_;
  Cycle patience_;  ///< For one request, while all other cores compete with it.
  Cycle pause_;     ///< What timers may add to that.
  Slowness slowness_;
  std::vector<Suspect> suspects_;
  Visits visits_;

  std::uint64_t actions_ = 0;
  Cycle last_action_ = 0;
  std::uint64_t epoch_ = 0;
  Cycle last_progress_ = 0;
  bool restless_ = false;  ///< Loops change memory in this epoch, so a race may yet be won.

  Cycle last_hope_ = 0;  ///< When a core that was not stuck last moved.
  std::uint64_t actions_at_hope_ = 0;

  Cycle next_check_ = 0;
  std::uint64_t next_check_actions_ = 0;
};

}  // namespace atomesh::tb
