// The recent writes to memory, for finding a past state that matches an attempt's reads.
#include "tb/check/journal.hpp"

#include <algorithm>
#include <utility>

namespace atomesh::tb::check {
namespace {

/// Winds back the words that an attempt has read, one write at a time.
class Rewind {
 public:
  Rewind(std::span<const Slice> reads, const Origin& begin, const Memory& memory)
      : begin_(begin), memory_(memory) {
    for (const Slice& read : reads) {
      const std::uint32_t index = index_.insert(read.cell);
      if (index == words_.size()) words_.push_back({read, memory[read.cell].known});
      words_[index].wanted.overlay(read);
    }
  }

  /// Undoes a write. Those of one cycle are kept for matches_in_cycle().
  void undo(const Journal::Entry& entry) {
    const std::uint32_t index = index_.find(entry.before.cell);
    if (index == IndexMap::kAbsent) return;
    words_[index].held = entry.before;
    changed_ = true;
    const Origin& row = entry.write.row;
    // The attempt cannot have seen what its own core did later, including its commit.
    if (row.core != begin_.core || row.line <= begin_.line) undone_.push_back(entry.write);
  }

  /// Whether some of the writes just undone, in some order, give the values that the attempt read.
  /// Works backwards: a write can be last if it matches in every byte that no later write covers.
  bool matches_in_cycle() {
    if (!std::exchange(changed_, false)) return false;
    std::vector<Word> hidden(words_.size());
    for (bool progress = true; progress;) {
      progress = false;
      for (auto write = undone_.begin(); write != undone_.end();) {
        const std::span<const Access> whole(write, end_of_row(write));
        if (fits(whole, hidden)) {
          for (const Access& part : whole) hidden[index_.find(part.slice.cell)] |= part.slice.mask;
          write = undone_.erase(write, end_of_row(write));
          progress = true;
        } else {
          write = end_of_row(write);
        }
      }
    }
    // The core's own earlier writes cannot be left out: begin waits for them.
    bool matches = std::none_of(undone_.begin(), undone_.end(), [this](const Access& left) {
      return left.row.core == begin_.core;
    });
    for (std::size_t i = 0; matches && i < words_.size(); ++i) {
      matches = memory_.admitted(words_[i].held, words_[i].wanted.without(hidden[i]));
    }
    undone_.clear();
    return matches;
  }

 private:
  using Writes = std::vector<Access>;

  struct Watched {
    Slice wanted;
    Slice held;
  };

  /// A commit, or a store of two words, counts whole or not at all.
  Writes::iterator end_of_row(Writes::iterator first) {
    return std::find_if(first, undone_.end(),
                        [&](const Access& next) { return next.row.line != first->row.line; });
  }

  [[nodiscard]] bool fits(std::span<const Access> writes, const std::vector<Word>& hidden) const {
    return std::all_of(writes.begin(), writes.end(), [&](const Access& write) {
      const std::uint32_t index = index_.find(write.slice.cell);
      return write.slice.agrees(words_[index].wanted.without(hidden[index]));
    });
  }

  Origin begin_;
  const Memory& memory_;
  IndexMap index_;
  std::vector<Watched> words_;
  Writes undone_;
  bool changed_ = false;
};

}  // namespace

std::optional<Cycle> Journal::find_snapshot(std::span<const Slice> reads, const Origin& begin,
                                            const Memory& memory) const {
  Rewind rewind(reads, begin, memory);
  const std::size_t out_of_reach = entries_.size() - std::min(entries_.size(), kReach);
  for (std::size_t next = entries_.size(); next > 0;) {
    const Cycle cycle = entries_[next - 1].write.row.cycle;
    if (cycle < begin.cycle) break;
    for (; next > 0 && entries_[next - 1].write.row.cycle == cycle; --next) {
      if (next <= out_of_reach) return std::nullopt;
      rewind.undo(entries_[next - 1]);
    }
    if (rewind.matches_in_cycle()) return cycle;
  }
  return std::nullopt;
}

void Journal::drop_unreachable(const AttemptPool& attempts, Cycle now) {
  Cycle oldest = now;
  for (const Attempt& attempt : attempts.all()) {
    if (!attempt.retired) oldest = std::min(oldest, attempt.begin.cycle);
  }
  // One extra entry is kept, so that the search knows that older writes existed.
  const auto first =
      entries_.end() - static_cast<std::ptrdiff_t>(std::min(entries_.size(), kReach + 1));
  const auto too_old = [&](const Entry& entry) { return entry.write.row.cycle < oldest; };
  entries_.erase(entries_.begin(), std::partition_point(first, entries_.end(), too_old));
  trim_at_ = entries_.size() + std::max({kSlack, entries_.size() / 2, attempts.all().size()});
}

}  // namespace atomesh::tb::check
