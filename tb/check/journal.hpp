// The recent writes to memory, for finding the past moment that an attempt has read.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "tb/check/attempt.hpp"

namespace atomesh::tb::check {

class Journal {
 public:
  /// How many writes the search looks back over. Without a limit, one transaction that stays open
  /// would make the journal grow for ever.
  static constexpr std::size_t kReach = 1 << 18;

  struct Entry {
    Access write;
    Slice before;  ///< What was known of the word.
  };

  void add(const Access& write, const Slice& before) { entries_.push_back({write, before}); }

  /// Now and then, drops what no live attempt can have seen. Later ones begin at `now` or after.
  void trim(const AttemptPool& attempts, Cycle now) {
    if (entries_.size() >= trim_at_) drop_unreachable(attempts, now);
  }

  /// The latest cycle since `begin` in which there was a moment when all `reads` held, not
  /// counting the present. `begin` may be an open commit. Only moments within reach count.
  [[nodiscard]] std::optional<Cycle> find_snapshot(std::span<const Slice> reads,
                                                   const Origin& begin, const Memory& memory) const;

  /// Whether all writes since `begin` are within reach.
  [[nodiscard]] bool reaches(const Origin& begin) const {
    return entries_.size() <= kReach ||
           entries_[entries_.size() - kReach - 1].write.row.cycle < begin.cycle;
  }

 private:
  static constexpr std::size_t kSlack = 1024;

  void drop_unreachable(const AttemptPool& attempts, Cycle now);

  std::vector<Entry> entries_;  ///< By cycle.
  std::size_t trim_at_ = kSlack;
};

}  // namespace atomesh::tb::check
