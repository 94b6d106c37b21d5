// Ends a best-effort transaction that seems to wait for another core. No conflict need ever abort
// it, and these cores have no timer interrupt that would.
#pragma once

#include <cstdint>

#include "sim/sparc/repeat_detector.hpp"

namespace atomesh::sim::sparc {

/// In instructions.
inline constexpr std::uint64_t kLongestBestEffort = 1 << 20;

/// For one attempt.
class BestEffortLimit {
 public:
  /// Call this before each instruction. True if the attempt spins, or has run for too long.
  bool is_reached(const Cpu& cpu) {
    constexpr std::uint64_t kBetweenSamples = 64;
    if (++instructions_ % kBetweenSamples != 0) return false;
    return instructions_ > kLongestBestEffort || states_.repeats(state_of(cpu));
  }

 private:
  std::uint64_t instructions_ = 0;
  RepeatDetector states_;
};

}  // namespace atomesh::sim::sparc
