// Holds effects until all effects of their cycle are known, and returns them in cycle order.
#pragma once

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "tb/check/effect.hpp"

namespace atomesh::tb::check {

/// Most rows take effect as they are answered, and so arrive in order: those wait in a plain queue.
/// Only the others go through a heap.
class EffectQueue {
 public:
  void add(const Effect& effect, Cycle answered) {
    if (effect.row.cycle == answered) {
      sorted_.push_back(effect);
      return;
    }
    if (free_.empty()) {
      free_.push_back(slots_.size());
      slots_.emplace_back();
    }
    slots_[free_.back()] = effect;
    heap_.emplace(effect.row.cycle, free_.back());
    free_.pop_back();
  }

  /// kNever if there is nothing.
  [[nodiscard]] Cycle next_cycle() const {
    return std::min(head_ < sorted_.size() ? sorted_[head_].row.cycle : kNever,
                    heap_.empty() ? kNever : heap_.top().first);
  }

  /// Removes the effects of next_cycle(), and lists them by line. The pointers are valid until the
  /// next call to add() or take().
  void take(std::vector<const Effect*>& effects) {
    if (head_ >= kSlack && head_ >= sorted_.size() / 2) {
      sorted_.erase(sorted_.begin(), sorted_.begin() + static_cast<std::ptrdiff_t>(head_));
      head_ = 0;
    }
    const Cycle cycle = next_cycle();
    effects.clear();
    while (head_ < sorted_.size() && sorted_[head_].row.cycle == cycle) {
      effects.push_back(&sorted_[head_++]);
    }
    const std::size_t in_order = effects.size();
    for (; !heap_.empty() && heap_.top().first == cycle; heap_.pop()) {
      effects.push_back(&slots_[heap_.top().second]);
      free_.push_back(heap_.top().second);
    }
    if (effects.size() > std::max<std::size_t>(in_order, 1)) {
      // The two words of one load in a transaction share a line.
      std::sort(effects.begin(), effects.end(), [](const Effect* a, const Effect* b) {
        return a->row.line != b->row.line ? a->row.line < b->row.line : a->count < b->count;
      });
    }
  }

 private:
  static constexpr std::size_t kSlack = 64;
  using Entry = std::pair<Cycle, std::size_t>;

  std::vector<Effect> sorted_;
  std::size_t head_ = 0;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap_;
  std::vector<Effect> slots_;
  std::vector<std::size_t> free_;
};

}  // namespace atomesh::tb::check
