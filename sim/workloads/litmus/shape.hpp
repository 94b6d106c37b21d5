// A litmus test: a few short threads on shared words that start at 0, and an outcome to look for.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "tb/core_port.hpp"

namespace atomesh::sim::litmus {

// NOLINTBEGIN(readability-identifier-naming): as litmus tests are always written.
/// The shared words, and then the registers. Each register belongs to one thread.
enum Place : std::uint8_t { x, y, z, r0, r1, r2, r3, r4, r5 };
// NOLINTEND(readability-identifier-naming)

inline constexpr unsigned kWords = r0;
inline constexpr unsigned kPlaces = r5 + 1;

/// What each place holds. At the end of a test, that is its outcome.
using Values = std::array<tb::Word, kPlaces>;

struct Equals {
  Place place;
  tb::Word value;
};

/// Holds if all its parts do.
using Condition = std::vector<Equals>;

inline bool holds(const Condition& condition, const Values& values) {
  for (const auto& [place, value] : condition) {
    if (values[place] != value) return false;
  }
  return true;
}

struct Instruction {
  tb::Op op;
  std::optional<Place> word;
  tb::Word value = 0;           ///< To store, swap in or add. A `cas` compares with 0.
  std::optional<Place> result;  ///< Gets what was read; after an `sc`, 0 if it succeeded.
  Condition only_if;            ///< Of the thread's registers.
};

/// Its transactions do not nest, and each ends in `end` or `cancel`.
using Thread = std::vector<Instruction>;

struct Shape {
  std::string_view name;
  std::vector<Thread> threads;
  Condition telltale;  ///< The outcome that would reveal a weaker memory model.
};

/// The whole suite. docs/reference/workloads.md lists it.
const std::vector<Shape>& shapes();

}  // namespace atomesh::sim::litmus
