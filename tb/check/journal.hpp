// The recent writes to memory, for finding a past state that matches an attempt's reads.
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

  /// Periodically drops entries older than every open attempt. New attempts begin at `now` or
  /// later.
  void trim(const AttemptPool& attempts, Cycle now) {
    if (entries_.size() >= trim_at_) drop_unreachable(attempts, now);
  }

  /// The latest cycle since `begin`, other than the present one, in which memory matched all
  /// `reads` at once. `begin` may be an open commit. Only the last kReach writes are searched.
  [[nodiscard]] std::optional<Cycle> find_snapshot(std::span<const Slice> reads,
                                                   const Origin& begin, const Memory& memory) const;

  /// Whether all writes since `begin` are among the last kReach.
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
