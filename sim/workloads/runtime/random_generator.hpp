// Seeded random choices that are the same on every host.
#pragma once

#include <cstdint>

namespace atomesh::sim::workloads {

/// SplitMix64. The standard library's distributions differ between implementations.
class RandomGenerator {
 public:
  /// Each `sequence` of a seed is independent of the others.
  RandomGenerator(std::uint64_t seed, std::uint64_t sequence) : state_(seed) {
    state_ = bits() + sequence;
    state_ = bits();
  }

  std::uint64_t bits() {
    std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
    return mixed ^ (mixed >> 31);
  }

  std::uint32_t word() { return static_cast<std::uint32_t>(bits()); }
  std::uint32_t nonzero_word() { return 1 + below(~std::uint32_t{0}); }
  std::uint32_t below(std::uint32_t bound) {
    return static_cast<std::uint32_t>(std::uint64_t{word()} * bound >> 32);
  }
  bool percent(unsigned chance) { return below(100) < chance; }

 private:
  std::uint64_t state_;
};

}  // namespace atomesh::sim::workloads
