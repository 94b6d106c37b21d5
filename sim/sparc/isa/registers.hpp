// All that a SPARC V8 program can see of its processor, and so all that a `begin` saves.
#pragma once

#include <array>
#include <cstdint>

#include "sim/program/address_space.hpp"
#include "sim/program/regions_of_interest.hpp"

namespace atomesh::sim::sparc {

inline constexpr unsigned kWindows = 8;

constexpr Word sign_extended(Word word, unsigned width) {
  return static_cast<Word>(static_cast<std::int32_t>(word << (32 - width)) >> (32 - width));
}

struct FloatRegisters {
  std::array<Word, 32> f{};
  Word fsr = 0;

  [[nodiscard]] std::uint64_t pair(unsigned even) const {
    return std::uint64_t{f[even]} << 32 | f[even + 1];
  }
  void set_pair(unsigned even, std::uint64_t value) {
    f[even] = static_cast<Word>(value >> 32);
    f[even + 1] = static_cast<Word>(value);
  }

  bool operator==(const FloatRegisters&) const = default;
};

struct Registers {
  // Numbers in `r`.
  static constexpr unsigned kOuts = 8;
  static constexpr unsigned kStackPointer = 14;
  static constexpr unsigned kLink = 15;
  static constexpr unsigned kLocals = 16;
  static constexpr unsigned kFramePointer = 30;

  // Bits of `icc`.
  static constexpr Word kCarry = 1;
  static constexpr Word kOverflow = 2;
  static constexpr Word kZero = 4;
  static constexpr Word kNegative = 8;

  // Bits of `mode`, which are those of the PSR.
  static constexpr Word kTrapsEnabled = 1U << 5;
  static constexpr Word kWasSupervisor = 1U << 6;
  static constexpr Word kSupervisor = 1U << 7;
  static constexpr Word kInterruptLevel = 15U << 8;
  static constexpr Word kFloatEnabled = 1U << 12;

  std::array<Word, 32> r{};  ///< The globals, and the current window.
  Word pc = 0;
  Word npc = 4;
  Word icc = 0;
  Word mode = kSupervisor;
  Word cwp = 0;
  Word wim = 0;
  Word tbr = 0;
  Word y = 0;
  FloatRegisters fpu;
  Markers markers;

  /// Each window's locals and ins. The copies of the registers that are in `r` are stale.
  std::array<std::array<Word, 16>, kWindows> windows{};

  void switch_window(unsigned window);

  /// Covers everything but the windows other than the current one.
  [[nodiscard]] std::uint64_t digest() const;

  bool operator==(const Registers&) const = default;
};

}  // namespace atomesh::sim::sparc
