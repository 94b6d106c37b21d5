// The integer unit's arithmetic, and the conditions of branches.
#pragma once

#include <algorithm>

#include "sim/sparc/isa/registers.hpp"

namespace atomesh::sim::sparc {

/// A result, with the overflow and carry bits that it gives.
struct Sum {
  Word value = 0;
  Word flags = 0;

  [[nodiscard]] constexpr Word icc() const {
    return flags | (value == 0 ? Registers::kZero : 0) | (value >> 31) * Registers::kNegative;
  }
};

constexpr Sum add(Word a, Word b, Word carry = 0) {
  const std::uint64_t wide = std::uint64_t{a} + b + carry;
  const auto value = static_cast<Word>(wide);
  const Word overflow = (~(a ^ b) & (a ^ value)) >> 31;
  return {value, overflow * Registers::kOverflow | static_cast<Word>(wide >> 32)};
}

constexpr Sum subtract(Word a, Word b, Word borrow = 0) {
  const Sum sum = add(a, ~b, borrow ^ 1);
  return {sum.value, sum.flags ^ Registers::kCarry};
}

/// A tagged sum also overflows unless both operands are multiples of 4.
constexpr Sum tagged(Sum sum, Word a, Word b) {
  return {sum.value, sum.flags | ((a | b) % 4 != 0 ? Registers::kOverflow : 0)};
}

/// A quotient that does not fit is the nearest that does.
inline Sum divide(Word high, Word low, Word divisor, bool is_signed) {
  if (divisor == 0) throw Fault("division by zero");
  const std::uint64_t dividend = std::uint64_t{high} << 32 | low;
  const bool negative_dividend = is_signed && high >> 31 != 0;
  const bool negative_divisor = is_signed && divisor >> 31 != 0;
  const bool negative = negative_dividend != negative_divisor;
  const std::uint64_t size =
      (negative_dividend ? -dividend : dividend) / (negative_divisor ? -divisor : divisor);
  const std::uint64_t most = !is_signed ? 0xffffffff : negative ? 0x80000000 : 0x7fffffff;
  const auto value = static_cast<Word>(std::min(size, most));
  return {negative ? -value : value, size > most ? Registers::kOverflow : 0};
}

/// The upper eight conditions are the negations of the lower.
constexpr bool holds(Word condition, Word icc) {
  const Word zero = bits(icc, 2, 2);
  const Word carry = bits(icc, 0, 0);
  const Word overflow = bits(icc, 1, 1);
  const Word negative = bits(icc, 3, 3);
  const Word less = negative ^ overflow;
  const Word truths = zero << 1 | (zero | less) << 2 | less << 3 | (zero | carry) << 4 |
                      carry << 5 | negative << 6 | overflow << 7;
  return (truths >> condition % 8 & 1) != condition / 8;
}

}  // namespace atomesh::sim::sparc
