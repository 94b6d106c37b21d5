// Committed memory, as the replay has left it so far.
#include "tb/check/committed_memory.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace atomesh::tb::check {

std::vector<CellId> Memory::cells_within(Address start, unsigned bytes) const {
  std::vector<CellId> cells;
  for (Address offset = 0; offset < bytes; offset += 4) {
    if (const CellId id = index_.find(start + offset); id != IndexMap::kAbsent) cells.push_back(id);
  }
  return cells;
}

void Memory::leave_undecided(CellId id, Word lane, const ByteSet& values) {
  cells_[id].known = cells_[id].known.without(lane);
  Candidates& candidates = candidates_[{id, lane}];
  candidates.latest = values;
  candidates.ever |= zeroed_ == 0 ? ByteSet().set() : values;
}

bool Memory::look_up_candidates(ByteSet Candidates::*set, const Slice& undecided) const {
  for (const Word lane : kByteLanes) {
    if ((undecided.mask & lane) == 0) continue;
    // A byte that no race has written is still as memory started, and may hold anything.
    const auto raced = candidates_.find({undecided.cell, lane});
    if (raced != candidates_.end() && !(raced->second.*set)[undecided.byte(lane)]) return false;
  }
  return true;
}

std::string Memory::describe(const Slice& slice) const {
  const auto offset = static_cast<Address>(std::countl_zero(slice.mask) / 8);
  return fmt::format("{} at {:#x}", value_text(slice, slice.mask),
                     cells_[slice.cell].address + offset);
}

std::string value_text(const Slice& slice, Word span) {
  std::string digits;
  for (int shift = 24 - std::countl_zero(span); shift >= std::countr_zero(span); shift -= 8) {
    const bool known = ((slice.mask & span) >> shift & 1) != 0;
    digits += known ? fmt::format("{:02x}", slice.bits >> shift & 0xff) : "??";
  }
  return "0x" + digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1));
}

}  // namespace atomesh::tb::check
