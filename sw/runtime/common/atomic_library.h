// For defining the atomics that GCC leaves to a library.
#pragma once

#include "common/attributes.h"

/// GCC knows these names as built-in functions, so each is given by a label.
#define DEFINE(type, name, ...)                   \
  type library##name(__VA_ARGS__) __asm__(#name); \
  WEAK type library##name(__VA_ARGS__)

// clang-format off
/// The operations of arithmetic, each with its result.
#define FOR_EACH_OPERATION(define, ...)      \
  define(add, old + operand, __VA_ARGS__)    \
  define(sub, old - operand, __VA_ARGS__)    \
  define(and, old & operand, __VA_ARGS__)    \
  define(or, old | operand, __VA_ARGS__)     \
  define(xor, old ^ operand, __VA_ARGS__)    \
  define(nand, ~(old & operand), __VA_ARGS__)
// clang-format on
