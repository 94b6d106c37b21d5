// Tells that a sequence of states has come round to an earlier one: Brent's search.
#pragma once

#include <bit>
#include <cstdint>

#include "sim/sparc/isa/cpu.hpp"

namespace atomesh::sim::sparc {

class Recurrence {
 public:
  /// Takes the digest of the next state.
  bool sees(std::uint64_t digest) {
    if (seen_ > 0 && digest == landmark_) return true;
    if (std::has_single_bit(++seen_)) landmark_ = digest;
    return false;
  }

 private:
  std::uint64_t seen_ = 0;
  std::uint64_t landmark_ = 0;
};

constexpr std::uint64_t mixed(std::uint64_t digest, std::uint64_t value) {
  return (std::rotl(digest, 29) ^ value) * 0x9e3779b97f4a7c15;
}

/// With the windows that are out of sight, where a caller may be counting.
inline std::uint64_t state_of(const Cpu& cpu) {
  std::uint64_t digest = mixed(cpu.registers().digest(), cpu.depth());
  for (const auto& window : cpu.registers().windows) {
    for (const Word word : window) digest = mixed(digest, word);
  }
  return digest;
}

}  // namespace atomesh::sim::sparc
