#include "sim/program/heap_blocks.hpp"

#include <utility>

namespace atomesh::sim {

void HeapBlocks::add(tb::CoreId core, unsigned depth, const Block& block) {
  std::vector<Block> removed = insert(block);
  if (depth > 0) journals_[core].replacements.push_back({block, std::move(removed)});
}

void HeapBlocks::begin(tb::CoreId core, unsigned depth) {
  auto& [replacements, levels] = journals_[core];
  if (depth == 0) replacements.clear();
  levels.resize(depth);
  levels.push_back(replacements.size());
}

void HeapBlocks::roll_back(tb::CoreId core, unsigned depth) {
  auto& [replacements, levels] = journals_[core];
  for (; replacements.size() > levels.at(depth); replacements.pop_back()) {
    // A core learns of its abort late, so another core may have allocated the bytes since.
    if (holding(replacements.back().added.start) != replacements.back().added) continue;
    for (const Block& block : replacements.back().removed) insert(block);
  }
}

std::optional<HeapBlocks::Block> HeapBlocks::holding(tb::Address address) const {
  const auto found = blocks_.upper_bound(address);
  if (found == blocks_.end() || found->second.start > address) return std::nullopt;
  return found->second;
}

std::vector<HeapBlocks::Block> HeapBlocks::insert(const Block& block) {
  std::vector<Block> removed;
  auto next = blocks_.upper_bound(block.start);
  for (; next != blocks_.end() && next->second.start < block.end; next = blocks_.erase(next)) {
    removed.push_back(next->second);
  }
  blocks_.emplace_hint(next, block.end, block);
  return removed;
}

}  // namespace atomesh::sim
