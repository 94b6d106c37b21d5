// A hash of one word.
#pragma once

#include <stdint.h>

/// Fibonacci hashing: the upper bits of the result depend on every bit of the number.
static inline uint32_t hash_of(uint32_t number) { return number * 0x9e3779b9; }
