#include "tb/driver/watchdog.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tb/driver/hang.hpp"
#include "tb/driver/history_recorder.hpp"

namespace atomesh::tb {
namespace {

/// Actions of all cores together that must have been in vain before loops count as endless.
constexpr std::uint64_t kVainActions = 1 << 16;

/// Aborts that a core must have suffered, beyond those after which the design would step in; ten
/// times as many while loops change memory.
constexpr std::uint64_t kVainAborts = 100;

/// Actions that a looping core is given where the outcome of a race might free it.
constexpr std::uint64_t kRacingActions = 1 << 12;

/// After aborted attempts with this many actions, a retry is progress only where it gets further
/// than all before it. Otherwise a program that counts its retries would never repeat itself.
constexpr std::uint64_t kWastedActions = 1 << 13;

/// A run that fills the table of visits is plainly working, and goes unwatched for this long.
constexpr std::uint64_t kRestActions = 1 << 20;
constexpr Cycle kRestPatiences = 8;

}  // namespace

Watchdog::Watchdog(const std::vector<CoreState>& cores, const Slowness& slowness)
    : cores_(cores),
      patience_((1 << 15) + 4 * (cores.size() + 16) * slowness.miss),
      pause_(2 * slowness.pause),
      slowness_(slowness),
      suspects_(cores.size()) {}

void Watchdog::restart(Cycle now) {
  visits_.clear();
  progress(now);
}

void Watchdog::acted(CoreId core, const Action& action, Cycle now) {
  Suspect& suspect = suspects_[core];
  Attempts& attempts = suspect.attempts;
  ++actions_;
  ++attempts.actions;
  last_action_ = now;
  if (visits_.full()) {
    suspect.visit = Visit::New;
    return;
  }

  if (attempts.wasted > kWastedActions && attempts.actions <= attempts.longest) {
    suspect.visit = evidence(core).aborts > 0 ? Visit::Again : Visit::First;
  } else {
    suspect.visit = visits_.note(core, cores_[core], action, epoch_);
    if (suspect.visit == Visit::New) progress(now);
  }
  Evidence& found = evidence(core);
  found.repeats = suspect.visit == Visit::Again ? found.repeats + 1 : 0;
  found.waits = 0;
  if (!is_stuck(core)) hope(now);
}

void Watchdog::Attempts::aborted(unsigned depth) {
  const std::uint64_t kept = depth > 0 && depth <= children.size() ? children[depth - 1] : 0;
  longest = std::max(longest, actions);
  wasted += actions - kept;
  actions = kept;
  children.resize(std::max(depth, 1U) - 1);
  if (depth == 0) stores = accesses = 0;
}

void Watchdog::answered(const Row& row) {
  Suspect& suspect = suspects_[row.core];
  Attempts& attempts = suspect.attempts;
  if (row.op == Op::Cancel && row.status == Status::AbortExplicit) {
    attempts = {};
  } else if (is_abort(row.status)) {
    attempts.aborted(row.depth);
    Evidence& found = evidence(row.core);
    ++found.aborts;
    if (row.status == Status::AbortExplicit) ++found.self_aborts;
    found.repeats = 0;
  } else if (row.depth > 0) {
    if (row.written) ++attempts.stores;
    if (accesses_memory(row.op)) ++attempts.accesses;
    if (row.depth == 1 && is_begin(row.op)) attempts.actions = 0;
    attempts.children.resize(row.depth - 1U, attempts.actions - 1);
    if (row.op == Op::End && row.performed && attempts.stores > 0) wrote(suspect, row.answered);
  } else if (row.op == Op::End) {
    if (attempts.stores > 0) wrote(suspect, row.answered);
    attempts = {};
  } else if (is_buffered(row)) {
    if (suspect.visit == Visit::New) suspect.news = cores_[row.core].buffered;
  } else if ((row.written && row.written != row.read) || row.op == Op::StoreConditional) {
    wrote(suspect, row.answered);
  }
}

void Watchdog::store_performed(CoreId core, Cycle now) {
  if (unsigned& news = suspects_[core].news; news > 0) {
    --news;
    progress(now);
  } else {
    restless_ = true;
    if (++evidence(core).drained <= kRacingActions) hope(now);
  }
}

void Watchdog::rolled_back(CoreId core, Cycle now) {
  if (!is_stuck(core)) hope(now);
}

void Watchdog::told_to_wait(CoreId core, Cycle now) {
  Evidence& found = evidence(core);
  if (++found.waits <= slowness_.waits) found.last_wait = now;
}

void Watchdog::wrote(const Suspect& suspect, Cycle now) {
  if (suspect.visit == Visit::New) {
    progress(now);
  } else {
    restless_ = true;
  }
}

void Watchdog::progress(Cycle now) {
  ++epoch_;
  last_progress_ = now;
  restless_ = false;
  hope(now);
}

void Watchdog::hope(Cycle now) {
  if (visits_.full()) return;  // The rest is measured from the last hope before it.
  last_hope_ = now;
  actions_at_hope_ = actions_;
}

Watchdog::Evidence& Watchdog::evidence(CoreId core) {
  Evidence& found = suspects_[core].evidence;
  if (found.epoch != epoch_) found = {.epoch = epoch_};
  return found;
}

bool Watchdog::is_stuck(CoreId core) {
  const Suspect& suspect = suspects_[core];
  const Evidence& found = evidence(core);
  if (found.aborts == 0) return found.repeats >= (restless_ ? kRacingActions : 1);
  if (found.repeats >= kRacingActions + suspect.attempts.longest) return true;
  const std::uint64_t in_vain = (restless_ ? 10 : 1) * kVainAborts;
  return suspect.visit == Visit::Again &&
         (found.self_aborts >= in_vain || found.aborts >= in_vain + slowness_.losses);
}

// A rollback, a commit and turning irrevocable may each send a message for every line.
Cycle Watchdog::allowance(CoreId core) const {
  const CoreState& state = cores_[core];
  const bool walks = state.phase == Phase::Rollback || state.phase == Phase::Commit || state.serial;
  return pause_ + patience_ * (1 + (walks ? suspects_[core].attempts.accesses : 0));
}

std::optional<Ending> Watchdog::weigh_evidence(Cycle now, const Design& design) {
  next_check_ = now + (patience_ + pause_) / 4;
  next_check_actions_ = actions_ + kVainActions / 4;
  const std::uint64_t vain_actions = actions_ - actions_at_hope_;
  if (visits_.full()) {
    if (vain_actions >= kRestActions || now - last_hope_ >= kRestPatiences * patience_)
      restart(now);
    return std::nullopt;
  }
  if (restless_ && now - last_hope_ < patience_) return std::nullopt;

  bool any_overdue = false;
  for (CoreId core = 0; core < cores_.size(); ++core) {
    const CoreState& state = cores_[core];
    const bool stuck = is_stuck(core);
    if (!stuck && state.wake != kNever) return std::nullopt;

    const bool draining = state.buffered > 0 && evidence(core).drained < kRacingActions;
    if (!state.asking && state.buffered == 0 && state.phase != Phase::Rollback) continue;
    const Cycle since =
        draining ? last_hope_ : std::max({last_hope_, state.issued, evidence(core).last_wait});
    if (now - since > allowance(core)) {
      any_overdue = true;
    } else if (!stuck || draining) {
      return std::nullopt;
    }
  }
  if (!any_overdue && vain_actions < kVainActions) return std::nullopt;
  return alarm(now, design);
}

Ending Watchdog::alarm(Cycle now, const Design& design) {
  bool scheduled = false;
  Symptoms symptoms;
  for (CoreId core = 0; core < cores_.size(); ++core) {
    scheduled = scheduled || cores_[core].wake != kNever;
    const Evidence& found = evidence(core);
    symptoms.losses += found.aborts - found.self_aborts;
    symptoms.self_aborts += found.self_aborts;
    symptoms.spins.push_back(is_stuck(core) &&
                             (found.aborts == 0 || found.repeats >= kRacingActions));
  }

  const Cycle last_move = std::max(last_action_, design.last_activity());
  symptoms.standstill = !scheduled && now - last_move > pause_ + patience_ / 2;
  const std::string cause = cause_of_hang(cores_, symptoms);
  if (symptoms.standstill) {
    return {Verdict::Deadlock,
            fmt::format("{}. Nothing has moved since cycle {}", cause, last_move)};
  }
  return {Verdict::Livelock,
          fmt::format("{}. Nothing has been done since cycle {}", cause, last_progress_)};
}

}  // namespace atomesh::tb
