#include "sim/workloads/random/invariants.hpp"

#include <array>

namespace atomesh::sim::workloads {

Invariants::Invariants(Setup& setup, Guard& guard, Footprints& footprints)
    : guard_(guard),
      footprints_(footprints),
      own_words_(setup.layout.record(setup.platform.cores)),
      shared_sum_(setup.layout.record(1)),
      locks_(setup.layout.records(1 + setup.platform.cores / 4, kLockWords)),
      credits_(setup.layout.records(locks_.count, 1)),
      debits_(setup.layout.records(locks_.count, 1)),
      own_word_values_(setup.platform.cores),
      credit_values_(locks_.count) {}

Task<Invariants::Changes> Invariants::access(Core& core, Changes changes, Word fresh,
                                             bool may_store) {
  const bool wants_to = may_store && core.random().percent(70);
  const unsigned kind = core.random().below(3);
  // The two words of a pair are written together, so the first stands for both.
  const std::array<Address, 3> words{credits_[changes.pair], shared_sum_, own_word(core.id())};
  const bool stores = wants_to && footprints_.claim(core, words.at(kind));
  if (kind == 0) {
    const Word amount = stores ? fresh : 0;
    co_await move_within_pair(core, changes.pair, amount);
    changes.moved += amount;
  } else if (kind == 1 && stores) {
    co_await core.fetch_add(shared_sum_, fresh);
    changes.added += fresh;
  } else {
    const Word expected = changes.own_word.value_or(own_word_values_[core.id()]);
    co_await core.expect("the core's own word", own_word(core.id()), expected);
    if (stores) {
      co_await core.store(own_word(core.id()), fresh);
      changes.own_word = fresh;
    }
  }
  co_return changes;
}

Task<> Invariants::move_within_pair(Core& core, std::uint32_t pair, Word amount) {
  return guard_.section(core, locks_[pair], [this, &core, pair, amount]() -> Task<> {
    const Word credit = co_await core.load(credits_[pair]);
    if (amount != 0) co_await core.store(credits_[pair], credit + amount);
    co_await core.expect("the second word of a pair", debits_[pair], -credit);
    if (amount != 0) co_await core.store(debits_[pair], -credit - amount);
  });
}

void Invariants::record(const Core& core, const Changes& changes) {
  if (changes.own_word) own_word_values_[core.id()] = *changes.own_word;
  shared_sum_value_ += changes.added;
  credit_values_[changes.pair] += changes.moved;
}

Task<> Invariants::verify(Core& core) const {
  co_await core.expect("the shared sum", shared_sum_, shared_sum_value_);
  for (tb::CoreId id = 0; id < own_word_values_.size(); ++id) {
    co_await core.expect("a core's own word", own_word(id), own_word_values_[id]);
  }
  for (std::uint32_t pair = 0; pair < locks_.count; ++pair) {
    co_await core.expect("the first word of a pair", credits_[pair], credit_values_[pair]);
    co_await core.expect("the second word of a pair", debits_[pair], -credit_values_[pair]);
  }
}

}  // namespace atomesh::sim::workloads
