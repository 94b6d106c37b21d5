#include "tb/driver/ledger.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace atomesh::tb {
namespace {

using CyclePart = Cycle CycleParts::*;

constexpr std::array<CyclePart, 4> kPartsAtStake{&CycleParts::useful, &CycleParts::log,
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

void Ledger::Account::charge_until(Cycle cycle) {
  if (ended || cycle <= charged) return;
  const Cycle span = cycle - std::exchange(charged, cycle);
  CyclePart part = part_of(phase);
  if (std::find(kPartsAtStake.begin(), kPartsAtStake.end(), part) != kPartsAtStake.end()) {
    if (lost) {
      part = &CycleParts::wasted;
    } else {
      at_stake.*part += span;
    }
  }
  statistics.cycles.*part += span;
}

void Ledger::Account::lose_attempt() {
  lost = true;
  for (const CyclePart part : kPartsAtStake) {
    statistics.cycles.*part -= at_stake.*part;
    statistics.cycles.wasted += std::exchange(at_stake.*part, 0);
  }
}

void Ledger::phase_changed(CoreId core, Phase phase, Cycle since) {
  Account& account = accounts_[core];
  account.charge_until(since);
  account.phase = phase;
  if (phase == Phase::Rollback || phase == Phase::Aborted) account.lose_attempt();
}

void Ledger::attempt_began(CoreId core, Cycle now) {
  Account& account = accounts_[core];
  account.charge_until(now);
  account.at_stake = {};
  account.lost = false;
}

void Ledger::answered(const Row& row) {
  Account& account = accounts_[row.core];
  ++totals_.requests;
  if (is_abort(row.status)) {
    account.lose_attempt();
    ++account.statistics.aborts;
    ++totals_.aborts;
    ++totals_.aborts_by_cause[row.status];
  } else if (row.op == Op::End && row.status == Status::Ok && row.depth == 0) {
    ++account.statistics.commits;
    ++totals_.commits;
  }
}

void Ledger::ended(CoreId core, Cycle now) {
  accounts_[core].charge_until(now);
  accounts_[core].ended = true;
}

Outcome Ledger::close(Cycle now) const {
  Outcome outcome = totals_;
  for (const Account& account : accounts_) {
    outcome.cycles = std::max(outcome.cycles, account.ended ? account.charged : now);
  }
  for (Account account : accounts_) {
    account.charge_until(outcome.cycles);
    account.statistics.cycles.idle = outcome.cycles - account.charged;
    outcome.cores.push_back(account.statistics);
  }
  return outcome;
}

}  // namespace atomesh::tb
