#include "tb/driver/watchdog.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tb/driver/hang.hpp"
#include "tb/driver/history_recorder.hpp"

namespace atomesh::tb {
namespace {

/// The actions without progress, over all cores, after which loops count as endless.
constexpr std::uint64_t kFruitlessActions = 1 << 16;

/// The aborts without progress after which a core is stuck, on top of those after which the design
/// itself guarantees a commit. Ten times as many are needed while loops write memory.
constexpr std::uint64_t kFruitlessAborts = 100;

/// The actions after which a looping core is stuck, if winning a race could still release it.
constexpr std::uint64_t kRacingActions = 1 << 12;

/// After aborted attempts with this many actions, a retry is progress only where it gets further
/// than all before it. Otherwise a program that counts its retries would never repeat itself.
constexpr std::uint64_t kWastedActions = 1 << 13;

/// A run that fills the table of states is clearly working. The watchdog then suspends its checks
/// for this many actions, or this many request timeouts.
constexpr std::uint64_t kSuspendedActions = 1 << 20;
constexpr Cycle kSuspendedTimeouts = 8;

}  // namespace

Watchdog::Watchdog(const std::vector<CoreState>& cores, const Slowness& slowness)
    : cores_(cores), slowness_(slowness), watched_(cores.size()) {}

void Watchdog::restart(Cycle now) {
  states_.clear();
  progress(now);
}

void Watchdog::acted(CoreId core, const Action& action, Cycle now) {
  WatchedCore& watched = watched_[core];
  Attempts& attempts = watched.attempts;
  ++actions_;
  ++attempts.actions;
  last_action_ = now;
  if (states_.full()) {
    watched.novelty = Novelty::New;
    return;
  }

  if (attempts.wasted > kWastedActions && attempts.actions <= attempts.longest) {
    watched.novelty = epoch_counts(core).aborts > 0 ? Novelty::Repeated : Novelty::Old;
  } else {
    watched.novelty = states_.record(core, cores_[core], action, epoch_);
    if (watched.novelty == Novelty::New) progress(now);
  }
  EpochCounts& counts = epoch_counts(core);
  counts.repeats = watched.novelty == Novelty::Repeated ? counts.repeats + 1 : 0;
  counts.waits = 0;
  if (!is_stuck(core)) note_activity(now);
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
  WatchedCore& watched = watched_[row.core];
  Attempts& attempts = watched.attempts;
  if (row.op == Op::Cancel && row.status == Status::AbortExplicit) {
    attempts = {};
  } else if (is_abort(row.status)) {
    attempts.aborted(row.depth);
    EpochCounts& counts = epoch_counts(row.core);
    ++counts.aborts;
    if (row.status == Status::AbortExplicit) ++counts.self_aborts;
    counts.repeats = 0;
  } else if (row.depth > 0) {
    if (row.written) ++attempts.stores;
    if (accesses_memory(row.op)) ++attempts.accesses;
    if (row.depth == 1 && is_begin(row.op)) attempts.actions = 0;
    attempts.children.resize(row.depth - 1U, attempts.actions - 1);
    if (row.op == Op::End && row.performed && attempts.stores > 0) wrote(watched, row.answered);
  } else if (row.op == Op::End) {
    if (attempts.stores > 0) wrote(watched, row.answered);
    attempts = {};
  } else if (is_buffered(row)) {
    if (watched.novelty == Novelty::New) watched.novel_stores = cores_[row.core].buffered;
  } else if ((row.written && row.written != row.read) || row.op == Op::StoreConditional) {
    wrote(watched, row.answered);
  }
}

void Watchdog::store_performed(CoreId core, Cycle now) {
  if (unsigned& novel_stores = watched_[core].novel_stores; novel_stores > 0) {
    --novel_stores;
    progress(now);
  } else {
    loops_write_ = true;
    if (++epoch_counts(core).drained <= kRacingActions) note_activity(now);
  }
}

void Watchdog::rolled_back(CoreId core, Cycle now) {
  if (!is_stuck(core)) note_activity(now);
}

void Watchdog::request_deferred(CoreId core, Cycle now) {
  EpochCounts& counts = epoch_counts(core);
  if (++counts.waits <= slowness_.waits) counts.last_wait = now;
}

void Watchdog::wrote(const WatchedCore& watched, Cycle now) {
  if (watched.novelty == Novelty::New) {
    progress(now);
  } else {
    loops_write_ = true;
  }
}

void Watchdog::progress(Cycle now) {
  ++epoch_;
  last_progress_ = now;
  loops_write_ = false;
  note_activity(now);
}

void Watchdog::note_activity(Cycle now) {
  if (states_.full()) return;  // The suspension is measured from the last activity before it.
  last_activity_ = now;
  actions_at_activity_ = actions_;
}

Watchdog::EpochCounts& Watchdog::epoch_counts(CoreId core) {
  EpochCounts& counts = watched_[core].epoch_counts;
  if (counts.epoch != epoch_) counts = {.epoch = epoch_};
  return counts;
}

bool Watchdog::is_stuck(CoreId core) {
  const WatchedCore& watched = watched_[core];
  const EpochCounts& counts = epoch_counts(core);
  if (counts.aborts == 0) return counts.repeats >= (loops_write_ ? kRacingActions : 1);
  if (counts.repeats >= kRacingActions + watched.attempts.longest) return true;
  const std::uint64_t limit = (loops_write_ ? 10 : 1) * kFruitlessAborts;
  return watched.novelty == Novelty::Repeated &&
         (counts.self_aborts >= limit || counts.aborts >= limit + slowness_.losses);
}

// The longest that one request may take while all other cores compete with it, timers aside.
Cycle Watchdog::request_timeout() const {
  return (1 << 15) + 4 * (cores_.size() + 16) * slowness_.miss;
}

// A rollback, a commit and turning irrevocable may each send a message for every line.
Cycle Watchdog::longest_wait(CoreId core) const {
  const CoreState& state = cores_[core];
  const bool sends_each_line =
      state.phase == Phase::Rollback || state.phase == Phase::Commit || state.serial;
  return timer_margin() +
         request_timeout() * (1 + (sends_each_line ? watched_[core].attempts.accesses : 0));
}

std::optional<Ending> Watchdog::find_hang(Cycle now, const Design& design) {
  next_check_ = now + (request_timeout() + timer_margin()) / 4;
  next_check_actions_ = actions_ + kFruitlessActions / 4;
  const std::uint64_t fruitless_actions = actions_ - actions_at_activity_;
  if (states_.full()) {
    if (fruitless_actions >= kSuspendedActions ||
        now - last_activity_ >= kSuspendedTimeouts * request_timeout())
      restart(now);
    return std::nullopt;
  }
  if (loops_write_ && now - last_activity_ < request_timeout()) return std::nullopt;

  bool any_overdue = false;
  for (CoreId core = 0; core < cores_.size(); ++core) {
    const CoreState& state = cores_[core];
    const bool stuck = is_stuck(core);
    if (!stuck && state.wake != kNever) return std::nullopt;

    const bool draining = state.buffered > 0 && epoch_counts(core).drained < kRacingActions;
    if (!state.outstanding && state.buffered == 0 && state.phase != Phase::Rollback) continue;
    const Cycle since =
        draining ? last_activity_
                 : std::max({last_activity_, state.issued, epoch_counts(core).last_wait});
    if (now - since > longest_wait(core)) {
      any_overdue = true;
    } else if (!stuck || draining) {
      return std::nullopt;
    }
  }
  if (!any_overdue && fruitless_actions < kFruitlessActions) return std::nullopt;
  return describe_hang(now, design);
}

Ending Watchdog::describe_hang(Cycle now, const Design& design) {
  bool scheduled = false;
  Symptoms symptoms;
  for (CoreId core = 0; core < cores_.size(); ++core) {
    scheduled = scheduled || cores_[core].wake != kNever;
    const EpochCounts& counts = epoch_counts(core);
    symptoms.losses += counts.aborts - counts.self_aborts;
    symptoms.self_aborts += counts.self_aborts;
    symptoms.spins.push_back(is_stuck(core) &&
                             (counts.aborts == 0 || counts.repeats >= kRacingActions));
  }

  const Cycle last_move = std::max(last_action_, design.last_activity());
  symptoms.standstill = !scheduled && now - last_move > timer_margin() + request_timeout() / 2;
  const std::string cause = cause_of_hang(cores_, symptoms);
  if (symptoms.standstill) {
    return {
        Verdict::Deadlock,
        fmt::format("{}. No core, cache or bank has been active since cycle {}", cause, last_move)};
  }
  return {Verdict::Livelock,
          fmt::format("{}. No core has made progress since cycle {}", cause, last_progress_)};
}

}  // namespace atomesh::tb
