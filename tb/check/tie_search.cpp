// Searches for an order of effects that share a cycle and some words.
#include "tb/check/tie_search.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace atomesh::tb::check {
namespace {

/// A depth-first search that visits no state twice. The problem is NP-complete, hence the limit;
/// but a design that serializes the accesses to a word leaves little or nothing to search.
class TieSearch {
 public:
  TieSearch(const Effects& effects, const Memory& memory)
      : effects_(effects), memory_(memory), must_follow_(effects.size()) {
    for (std::size_t i = 0; i < effects.size(); ++i) {
      for (const auto slices : {effects[i]->reads(), effects[i]->writes()}) {
        for (const Slice& slice : slices) {
          if (index_.insert(slice.cell) == start_.words.size()) {
            start_.words.push_back(memory[slice.cell].known);
          }
        }
      }
      for (std::size_t earlier = 0; earlier < i; ++earlier) {
        if (precedes(*effects[earlier], *effects[i])) must_follow_[i].push_back(earlier);
      }
    }
    start_.done.resize(effects.size());
    // A write without a read is always possible, and may overwrite what another needs: try it last.
    candidates_.resize(effects.size());
    std::iota(candidates_.begin(), candidates_.end(), 0);
    std::stable_partition(candidates_.begin(), candidates_.end(),
                          [&](std::size_t i) { return !effects[i]->reads().empty(); });
  }

  Effects run() {
    extend(start_);
    Effects ordered;
    for (const std::size_t i : best_.order) ordered.push_back(effects_[i]);
    for (std::size_t i = 0; i < effects_.size(); ++i) {
      if (!best_.done[i]) ordered.push_back(effects_[i]);
    }
    return ordered;
  }

 private:
  static constexpr std::size_t kMostDeadEnds = 50000;

  struct State {
    std::vector<std::size_t> order;
    std::vector<bool> done;
    std::vector<Slice> words;
  };

  static bool precedes(const Effect& earlier, const Effect& later) {
    return earlier.row.core == later.row.core &&
           (earlier.kind != Effect::Kind::Store || earlier.row.line < later.passes_from);
  }

  [[nodiscard]] bool possible(const State& state, std::size_t i) const {
    if (state.done[i]) return false;
    for (const std::size_t earlier : must_follow_[i]) {
      if (!state.done[earlier]) return false;
    }
    for (const Slice& read : effects_[i]->reads()) {
      if (!memory_.admits(state.words[index_.find(read.cell)], read)) return false;
    }
    return true;
  }

  /// Whether the effect changes nothing, so that it is always safe to take it as soon as possible.
  [[nodiscard]] bool harmless(const State& state, std::size_t i) const {
    for (const Slice& read : effects_[i]->reads()) {
      if ((read.mask & ~state.words[index_.find(read.cell)].mask) != 0) return false;
    }
    return effects_[i]->writes().empty();
  }

  void take(State& state, std::size_t i) const {
    for (const auto slices : {effects_[i]->reads(), effects_[i]->writes()}) {
      for (const Slice& slice : slices) state.words[index_.find(slice.cell)].overlay(slice);
    }
    state.done[i] = true;
    state.order.push_back(i);
  }

  bool extend(State state) {
    for (std::size_t i = 0; i < effects_.size(); ++i) {
      if (possible(state, i) && harmless(state, i)) take(state, i);
    }
    if (state.order.size() >= best_.order.size()) best_ = state;
    if (state.order.size() == effects_.size()) return true;

    std::pair<std::vector<bool>, std::vector<Word>> key{state.done, {}};
    for (const Slice& word : state.words)
      key.second.insert(key.second.end(), {word.mask, word.bits});
    if (dead_ends_.contains(key)) return false;
    for (const std::size_t i : candidates_) {
      if (!possible(state, i)) continue;
      State next = state;
      take(next, i);
      if (extend(std::move(next))) return true;
    }
    dead_ends_.insert(std::move(key));
    if (dead_ends_.size() > kMostDeadEnds) {
      violate("no order found", effects_.front()->row, " is one of ", effects_.size(),
              " conflicting rows that take effect in the same cycle, and the search for an order "
              "that explains their values gave up");
    }
    return false;
  }

  const Effects& effects_;
  const Memory& memory_;
  std::vector<std::vector<std::size_t>> must_follow_;
  std::vector<std::size_t> candidates_;
  IndexMap index_;
  State start_;
  State best_;
  std::set<std::pair<std::vector<bool>, std::vector<Word>>> dead_ends_;
};

}  // namespace

Effects search_order(const Effects& effects, const Memory& memory) {
  return TieSearch(effects, memory).run();
}

}  // namespace atomesh::tb::check
