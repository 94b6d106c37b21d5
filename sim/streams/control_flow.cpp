#include "sim/streams/control_flow.hpp"

#include <algorithm>
#include <set>

#include "sim/streams/platform_rules.hpp"

namespace atomesh::sim::stream {
namespace {

/// Visits a branch's target, and then the next instruction. `abort` and `cancel` count as doing
/// nothing: that adds paths, but hides no place or depth that a run can reach.
template <typename Visit>
void for_each_successor(const Block& block, std::uint32_t at, Visit visit) {
  const Instruction& instruction = block.code[at];
  const bool branches = instruction.form->kind == Kind::Branch;
  if (branches) visit(instruction.target);
  if (!branches || instruction.condition != kAlways) visit(at + 1);
}

Depths depths_after(const Instruction& instruction, Depths before) {
  if (instruction.begins()) return {before.least + 1, std::min(before.most + 1, tb::kMaxDepth)};
  if (instruction.is(tb::Op::End)) return {std::max(before.least, 1U) - 1, before.most - 1};
  return before;
}

/// A loop that changes the depth is taken to the limit at once, not a level each time round.
Depths merge(Depths known, Depths arriving, bool loops) {
  if (arriving.least < known.least) known.least = loops ? 0 : arriving.least;
  if (arriving.most > known.most) known.most = loops ? tb::kMaxDepth : arriving.most;
  return known;
}

/// For each instruction and for the block's end; nothing where no path leads.
std::vector<std::optional<Depths>> possible_depths(const Block& block) {
  std::vector<std::optional<Depths>> depths(block.code.size() + 1);
  depths.front() = Depths{};
  for (std::set<std::uint32_t> changed{0}; !changed.empty();) {
    const std::uint32_t at = changed.extract(changed.begin()).value();
    if (at == block.code.size() || check_depth(block.code[at], *depths[at])) continue;
    const auto reach = [&](std::uint32_t next, Depths arriving) {
      const Depths merged = merge(depths[next].value_or(arriving), arriving, next <= at);
      if (std::exchange(depths[next], merged) != merged) changed.insert(next);
    };
    const Depths after = depths_after(block.code[at], *depths[at]);
    if (block.code[at].has_else) reach(block.code[at].target, *depths[at]);
    for_each_successor(block, at, [&](std::uint32_t next) { reach(next, after); });
  }
  return depths;
}

/// The outermost `begin` that has no `end` further down the text.
const Instruction* find_unclosed_begin(const Block& block) {
  const Instruction* outermost = nullptr;
  std::size_t depth = 0;
  for (const Instruction& instruction : block.code) {
    if (instruction.begins() && depth++ == 0) outermost = &instruction;
    if (instruction.is(tb::Op::End) && depth > 0) --depth;
  }
  return depth > 0 ? outermost : nullptr;
}

bool covers(const std::map<std::uint32_t, unsigned>& least_depths, std::uint32_t at,
            unsigned depth) {
  const auto found = least_depths.find(at);
  return found != least_depths.end() && found->second <= depth;
}

}  // namespace

void check_nesting(const Block& block, const Source& source) {
  const std::vector<std::optional<Depths>> depths = possible_depths(block);
  for (std::size_t at = 0; at < block.code.size(); ++at) {
    if (!depths[at]) continue;
    const Instruction& instruction = block.code[at];
    if (const auto why = check_depth(instruction, *depths[at])) {
      source.refuse(instruction.place, *why);
    }
  }
  // The paths alone would also refuse an endless loop whose last line is `abort`.
  if (depths.back().value_or(Depths{}).least == 0) return;
  if (const Instruction* begin = find_unclosed_begin(block)) {
    source.refuse(begin->place, kUnclosedBegin);
  }
}

std::optional<std::uint32_t> EndFinder::find(std::uint32_t begin, std::uint32_t cancel,
                                             unsigned depth) {
  const std::optional<std::uint32_t> end = search({cancel, depth});
  return end ? end : search({begin, 0});
}

std::optional<std::uint32_t> EndFinder::search(Step from) {
  if (const auto known = found_.find(from); known != found_.end()) return known->second;
  LeastDepths seen;
  for (std::vector<Step> pending{from}; !pending.empty();) {
    const auto [at, depth] = pending.back();
    pending.pop_back();
    if (at == block_.code.size() || covers(dead_ends_, at, depth) || covers(seen, at, depth))
      continue;
    seen[at] = depth;

    const unsigned after = depths_after(block_.code[at], {depth, depth}).least;
    if (after == 0) return found_[from] = at;
    for_each_successor(block_, at, [&](std::uint32_t next) { pending.emplace_back(next, after); });
  }
  for (const auto& [at, depth] : seen) dead_ends_[at] = depth;
  return std::nullopt;
}

}  // namespace atomesh::sim::stream
