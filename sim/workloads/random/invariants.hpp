// The random tester's own invariants: words whose values the host can work out without the checker.
#pragma once

#include <optional>
#include <vector>

#include "sim/workloads/random/footprint.hpp"
#include "sim/workloads/runtime/guard.hpp"

namespace atomesh::sim::workloads {

/// Three kinds of word:
/// - a word for each core, which only it writes, packed to cause false sharing;
/// - a sum, which all cores add to atomically;
/// - pairs on separate lines, which add up to 0 in every critical section.
class Invariants {
 public:
  Invariants(Setup& setup, Guard& guard, Footprints& footprints);

  /// A core's changes to these words that can still be rolled back.
  struct Changes {
    std::optional<Word> own_word;
    Word added = 0;
    Word moved = 0;  ///< Within `pair`.
    std::uint32_t pair = 0;

    /// What has been added since `earlier`.
    [[nodiscard]] Changes since(const Changes& earlier) const {
      return {own_word == earlier.own_word ? std::nullopt : own_word, added - earlier.added,
              moved - earlier.moved, pair};
    }
  };

  Changes no_changes(RandomGenerator& rng) const { return {.pair = rng.below(locks_.count)}; }

  /// Checks or changes one of them, given the changes so far, and gives the changes after that.
  /// `fresh` is a value that was never stored before.
  Task<Changes> access(Core& core, Changes changes, Word fresh, bool may_store);

  /// Adds changes that can no longer be rolled back to the reference model.
  void record(const Core& core, const Changes& changes);

  Task<> verify(Core& core) const;

 private:
  [[nodiscard]] Address own_word(tb::CoreId core) const { return own_words_ + 4 * core; }
  Task<> move_within_pair(Core& core, std::uint32_t pair, Word amount);

  Guard& guard_;
  Footprints& footprints_;
  Address own_words_;
  Address shared_sum_;
  Array locks_;
  Array credits_;
  Array debits_;
  std::vector<Word> own_word_values_;
  Word shared_sum_value_ = 0;
  std::vector<Word> credit_values_;
};

}  // namespace atomesh::sim::workloads
