#include "sim/workloads/random/staged_conflicts.hpp"

#include <algorithm>
#include <utility>

namespace atomesh::sim::workloads {
namespace {

/// Each side gives up in the end. Or else the watchdog could not see that a holder hangs, and would
/// take one that waits for a blocked rival for a livelock.
constexpr tb::Cycle kMostPatience = 20'000;

/// Makes no request until the condition holds, or the cycles are over.
template <typename Condition>
Task<> pause_until(Core& core, tb::Cycle cycles, Condition holds) {
  const tb::Cycle start = core.now();
  while (!holds() && core.now() - start < cycles) co_await core.pause(2 + (core.now() - start) / 8);
}

}  // namespace

StagedConflicts::StagedConflicts(const tb::Platform& platform, Rates rates, const Pool& pool,
                                 FreshWords& fresh)
    : rates_(rates),
      pool_(pool),
      fresh_word_(fresh),
      ways_(platform.ways),
      line_bytes_(platform.line_bytes),
      running_cores_(platform.cores),
      requests_(rates.period / 2) {}

void StagedConflicts::count(Core& core, std::uint64_t requests, bool was_last) {
  requests_ += requests;
  if (was_last) --running_cores_;
  if (running_cores_ < 2) {
    round_.clear();
  } else if (rates_.period > 0 && requests_ >= rates_.period && round_.empty()) {
    requests_ = 0;
    begin_round(core.random());
  }
}

void StagedConflicts::begin_round(RandomGenerator& rng) {
  using enum Access;
  for (const Access before : {None, Read, Write}) {
    for (const Access holder : {Read, Write}) {
      for (const bool evicts : {false, true}) {
        for (const Access rival : {Read, Write, Write}) {
          round_.push_back({before, holder, evicts, rival});
          std::swap(round_.back(), round_[rng.below(static_cast<std::uint32_t>(round_.size()))]);
        }
      }
    }
  }
}

Task<> StagedConflicts::take_part(Core& core) {
  if (unpaired_) {
    unpaired_->is_paired = true;
    return play_holder(core, std::exchange(unpaired_, nullptr));
  }
  unpaired_ = std::make_shared<Conflict>(round_.back());
  round_.pop_back();
  return play_rival(core, unpaired_);
}

Task<> StagedConflicts::play_holder(Core& core, std::shared_ptr<Conflict> conflict) {
  RandomGenerator& rng = core.random();
  const Address line = pool_.staged_line(core.id(), rng);
  const Address word = conflict->word = line + 4 * rng.below(line_bytes_ / 4);
  const tb::Cycle start = core.now();
  co_await access(core, conflict->before, word);

  unsigned attempts = 0;
  const auto body = [&]() -> Task<> {
    const bool is_first = attempts++ == 0;
    co_await access(core, conflict->holder, word);
    // At times the rival races with the eviction, or with the end of the transaction.
    conflict->rival_may_start = !is_first || rng.percent(15);
    if (!is_first) co_return;
    const tb::Cycle patience =
        rng.percent(15) ? rng.below(60) : std::min(300 + 4 * (core.now() - start), kMostPatience);
    for (unsigned way = 1; conflict->evicts && way <= ways_; ++way) {
      co_await core.load(pool_.in_same_set(line, way));
    }
    if (rng.percent(rates_.release_percent)) co_await core.request({Op::Release, word});
    conflict->rival_may_start = true;
    co_await pause_until(core, patience, [&] { return conflict->rival_is_done; });
    if (rng.percent(50)) co_await core.load(word);
    if (rng.percent(rates_.abort_percent)) co_await core.abort_or_cancel(Op::Cancel, false);
  };
  co_await atomically(core, body);
}

Task<> StagedConflicts::play_rival(Core& core, std::shared_ptr<Conflict> conflict) {
  co_await pause_until(core, kMostPatience,
                       [&] { return conflict->rival_may_start || running_cores_ < 2; });
  if (!conflict->is_paired) {
    unpaired_ = nullptr;
    round_.clear();
    co_return;
  }
  const auto body = [&] { return access(core, conflict->rival, conflict->word); };
  if (core.random().percent(40)) {
    co_await atomically(core, body);
  } else {
    co_await body();
    if (conflict->rival == Access::Write) co_await core.control(Op::Membar);
  }
  conflict->rival_is_done = true;
}

Task<> StagedConflicts::access(Core& core, Access kind, Address word) {
  if (kind == Access::None) co_return;
  if (kind == Access::Read) {
    co_await core.load(word);
  } else if (core.random().percent(50)) {
    co_await core.store(word, fresh_word_());
  } else {
    co_await core.swap(word, fresh_word_());
  }
}

}  // namespace atomesh::sim::workloads
