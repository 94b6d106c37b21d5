// The addresses that a program may use, and the fault if it uses others.
#pragma once

#include <stdexcept>

#include "tb/core_port.hpp"

namespace atomesh::sim {

using tb::Address;
using tb::Word;

inline constexpr Address kDevices = 0x80000000;
inline constexpr Address kLongestLine = 64;  ///< Of any cache, in bytes.

/// Why a core cannot continue. The code that runs the core adds its number and its PC.
struct Fault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The bits `high` down to `low`.
constexpr Word bits(Word word, unsigned high, unsigned low) {
  return word >> low & ~Word{0} >> (31 - high + low);
}

constexpr Address rounded_up(Address address, Address step) {
  return (address + step - 1) / step * step;
}

/// The addresses from `start` to just below `end`.
struct Span {
  Address start = 0;
  Address end = 0;

  [[nodiscard]] Address size() const { return end - start; }
  [[nodiscard]] bool holds(Address address) const { return address - start < size(); }

  bool operator==(const Span&) const = default;
};

/// What a program may access, beside devices. Requests have the program's addresses here.
struct Bounds {
  Span code;
  Span constants;  ///< The code too.
  Span data;
  Span dynamic;  ///< The heap and all stacks.
  Span stack;    ///< The present thread's.

  [[nodiscard]] bool allows(const tb::Request& access) const {
    return dynamic.holds(access.address) || data.holds(access.address) ||
           (access.op == tb::Op::Load && constants.holds(access.address));
  }

  /// Throws the Fault for an access that is not allowed, or not aligned.
  [[noreturn]] void refuse(const tb::Request& access) const;
};

}  // namespace atomesh::sim
