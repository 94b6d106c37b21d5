#include "tb/driver/statistics.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace atomesh::tb {
namespace {

using CyclePart = Cycle CycleParts::*;

constexpr std::array<CyclePart, 4> kSpeculativeParts{&CycleParts::useful, &CycleParts::log,
                                                     &CycleParts::log_miss, &CycleParts::commit};

constexpr CyclePart part_of(Phase phase) {
  switch (phase) {
    case Phase::Plain: return &CycleParts::plain;
    case Phase::Transaction: return &CycleParts::useful;
    case Phase::Log: return &CycleParts::log;
    case Phase::LogMiss: return &CycleParts::log_miss;
    case Phase::Commit: return &CycleParts::commit;
    case Phase::Stall: return &CycleParts::stall;
    case Phase::Backoff: return &CycleParts::backoff;
    case Phase::Rollback: return &CycleParts::rollback;
    case Phase::Aborted: break;
  }
  return &CycleParts::wasted;
}

}  // namespace

void Statistics::Account::charge_until(Cycle cycle) {
  if (ended || cycle <= charged) return;
  const Cycle span = cycle - std::exchange(charged, cycle);
  const CyclePart part = part_of(phase);
  statistics.cycles.*part += span;
  if (!speculative.empty()) speculative.back().*part += span;
}

void Statistics::Account::lose_levels(std::size_t kept) {
  for (; speculative.size() > kept; speculative.pop_back()) {
    for (const CyclePart part : kSpeculativeParts) {
      statistics.cycles.*part -= speculative.back().*part;
      statistics.cycles.wasted += speculative.back().*part;
    }
  }
  doomed = false;
}

void Statistics::Account::end_level(bool commits_to_memory) {
  if (speculative.empty()) return;  // The checker reports that.
  const CycleParts level = speculative.back();
  speculative.pop_back();
  if (commits_to_memory || speculative.empty()) return;
  for (const CyclePart part : kSpeculativeParts) speculative.back().*part += level.*part;
}

void Statistics::phase_changed(CoreId core, Phase phase, Cycle since) {
  Account& account = accounts_[core];
  account.charge_until(since);
  account.phase = phase;
  if (phase == Phase::Rollback) account.doomed = true;
}

void Statistics::attempt_began(CoreId core, Cycle now) {
  Account& account = accounts_[core];
  account.charge_until(now);
  account.speculative.emplace_back();
}

void Statistics::answered(const Row& row) {
  Account& account = accounts_[row.core];
  ++totals_.requests;
  if (is_abort(row.status)) {
    account.charge_until(row.answered);
    account.lose_levels(row.depth);
    ++account.statistics.aborts;
    ++totals_.aborts;
    ++totals_.aborts_by_cause[row.status];
  } else if (row.op == Op::Release) {
    if (row.depth > 0) ++totals_.releases;
  } else if (row.op == Op::End && row.status == Status::Ok) {
    account.charge_until(row.answered);
    account.end_level(row.performed.has_value());
    if (row.depth > 0) return;
    ++account.statistics.commits;
    ++totals_.commits;
  }
}

void Statistics::ended(CoreId core, Cycle now) {
  accounts_[core].charge_until(now);
  accounts_[core].ended = true;
}

void Statistics::resume(Cycle now) {
  const Cycle last = last_cycle(now);
  totals_.uncounted += now - last;
  for (Account& account : accounts_) {
    account.statistics.cycles.idle += last - account.charged;
    account = {.statistics = account.statistics, .charged = now};
  }
}

Cycle Statistics::last_cycle(Cycle now) const {
  Cycle last = 0;
  for (const Account& account : accounts_) {
    last = std::max(last, account.ended ? account.charged : now);
  }
  return last;
}

Outcome Statistics::close(Cycle now) const {
  Outcome outcome = totals_;
  const Cycle last = last_cycle(now);
  outcome.cycles = last - outcome.uncounted;
  for (Account account : accounts_) {
    account.charge_until(last);
    if (account.doomed) account.lose_levels(0);
    account.statistics.cycles.idle += last - account.charged;
    outcome.cores.push_back(account.statistics);
  }
  return outcome;
}

}  // namespace atomesh::tb
