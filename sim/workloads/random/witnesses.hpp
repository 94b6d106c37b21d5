// The random tester's own invariants: words whose values the host can work out without the checker.
#pragma once

#include <optional>
#include <vector>

#include "sim/workloads/random/footprint.hpp"
#include "sim/workloads/runtime/guard.hpp"

namespace atomesh::sim::workloads {

/// Three kinds of word:
/// - a diary for each core, which only it writes, packed so that cores share lines falsely;
/// - a tally, which all cores add to atomically;
/// - pairs on separate lines, which add up to 0 in every critical section.
class Witnesses {
 public:
  Witnesses(Setup& setup, Guard& guard, Footprints& footprints);

  /// What a core has done to them that is not final yet.
  struct Changes {
    std::optional<Word> diary;
    Word tallied = 0;
    Word moved = 0;  ///< Within `pair`.
    std::uint32_t pair = 0;

    /// What has been added since `earlier`.
    [[nodiscard]] Changes since(const Changes& earlier) const {
      return {diary == earlier.diary ? std::nullopt : diary, tallied - earlier.tallied,
              moved - earlier.moved, pair};
    }
  };

  Changes no_changes(RandomGenerator& rng) const { return {.pair = rng.below(locks_.count)}; }

  /// Checks or changes one of them, given the changes so far, and gives the changes after that.
  /// `fresh` is a value that was never stored before.
  Task<Changes> visit(Core& core, Changes changes, Word fresh, bool may_store);

  /// Once the changes can no longer be rolled back.
  void record(const Core& core, const Changes& changes);

  Task<> verify(Core& core) const;

 private:
  [[nodiscard]] Address diary(tb::CoreId core) const { return diaries_ + 4 * core; }
  Task<> move_within_pair(Core& core, std::uint32_t pair, Word amount);

  Guard& guard_;
  Footprints& footprints_;
  Address diaries_;
  Address tally_;
  Array locks_;
  Array credits_;
  Array debits_;
  std::vector<Word> diary_values_;
  Word tally_value_ = 0;
  std::vector<Word> credit_values_;
};

}  // namespace atomesh::sim::workloads
