// Detects that a sequence of states has returned to an earlier one, by Brent's algorithm.
#pragma once

#include <bit>
#include <cstdint>

#include "sim/sparc/isa/cpu.hpp"

namespace atomesh::sim::sparc {

class RepeatDetector {
 public:
  /// Takes the digest of the next state. True if that repeats an earlier one.
  bool repeats(std::uint64_t digest) {
    if (seen_ > 0 && digest == checkpoint_) return true;
    if (std::has_single_bit(++seen_)) checkpoint_ = digest;
    return false;
  }

 private:
  std::uint64_t seen_ = 0;
  std::uint64_t checkpoint_ = 0;
};

constexpr std::uint64_t mixed(std::uint64_t digest, std::uint64_t value) {
  return (std::rotl(digest, 29) ^ value) * 0x9e3779b97f4a7c15;
}

/// Includes the register windows other than the current one, where a caller may keep a counter.
inline std::uint64_t state_of(const Cpu& cpu) {
  std::uint64_t digest = mixed(cpu.registers().digest(), cpu.depth());
  for (const auto& window : cpu.registers().windows) {
    for (const Word word : window) digest = mixed(digest, word);
  }
  return digest;
}

}  // namespace atomesh::sim::sparc
