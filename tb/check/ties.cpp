// Orders the effects that share a cycle. `performed` cannot order them, so their values must.
#include "tb/check/ties.hpp"

#include <algorithm>
#include <numeric>

#include "tb/check/tie_search.hpp"

namespace atomesh::tb::check {

void Ties::order(Effects& effects, const Memory& memory) {
  if (effects.size() < 2 || !find_shared(effects)) return;
  for (const Effect* effect : effects) note_races(*effect, memory);
  const std::vector<Effects> groups = independent_groups(effects);
  effects.clear();
  for (const Effects& group : groups) {
    const Effects ordered = group.size() == 1 ? group : search_order(group, memory);
    effects.insert(effects.end(), ordered.begin(), ordered.end());
  }
}

bool Ties::find_shared(const Effects& effects) {
  if (!written_.empty()) index_.clear();
  written_.clear();
  bool any = false;
  const auto touch = [&](std::uint32_t index, const Effect* effect) {
    if (written_[index].first != effect) any = written_[index].shared = true;
  };
  for (const Effect* effect : effects) {
    for (const Slice& write : effect->writes()) {
      const std::uint32_t index = index_.insert(write.cell);
      if (index == written_.size()) written_.push_back({.first = effect});
      touch(index, effect);
    }
  }
  if (written_.empty()) return false;
  for (const Effect* effect : effects) {
    for (const Slice& read : effect->reads()) {
      const std::uint32_t index = index_.find(read.cell);
      if (index != IndexMap::kAbsent) touch(index, effect);
    }
  }
  return any;
}

bool Ties::is_shared(const Slice& slice) const {
  const std::uint32_t index = index_.find(slice.cell);
  return index != IndexMap::kAbsent && written_[index].shared;
}

std::vector<Effects> Ties::independent_groups(const Effects& effects) const {
  // Union-find, over the effects and then the written words.
  std::vector<std::size_t> parent(effects.size() + written_.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](std::size_t node) {
    while (parent[node] != node) node = parent[node] = parent[parent[node]];
    return node;
  };
  std::map<CoreId, std::size_t> first_of_core;
  for (std::size_t i = 0; i < effects.size(); ++i) {
    for (const auto slices : {effects[i]->reads(), effects[i]->writes()}) {
      for (const Slice& slice : slices) {
        if (!is_shared(slice)) continue;
        parent[root(effects.size() + index_.find(slice.cell))] = root(i);
        parent[root(first_of_core.emplace(CoreId{effects[i]->row.core}, i).first->second)] =
            root(i);
      }
    }
  }
  IndexMap numbers;
  std::vector<Effects> groups;
  for (std::size_t i = 0; i < effects.size(); ++i) {
    const std::uint32_t number = numbers.insert(static_cast<std::uint32_t>(root(i)));
    if (number == groups.size()) groups.emplace_back();
    groups[number].push_back(effects[i]);
  }
  return groups;
}

void Ties::note_races(const Effect& effect, const Memory& memory) {
  for (const Slice& write : effect.writes()) {
    if (!is_shared(write)) continue;
    Word read_first = 0;
    for (const Slice& read : effect.reads()) read_first |= read.cell == write.cell ? read.mask : 0;
    for (const Word lane : kByteLanes) {
      if ((write.mask & lane) == 0) continue;
      Race& race = races_[{write.cell, lane}];
      race.last_of_core[effect.row.core] = write.byte(lane);
      race.blind = race.blind || (read_first & memory[write.cell].known.mask & lane) == 0;
    }
  }
}

void Ties::leave_races_undecided(Memory& memory) {
  if (races_.empty()) return;
  for (const auto& [byte, race] : races_) {
    ByteSet values;
    for (const auto& [core, value] : race.last_of_core) values.set(value);
    if (race.blind && values.count() > 1) memory.leave_undecided(byte.first, byte.second, values);
  }
  races_.clear();
}

}  // namespace atomesh::tb::check
