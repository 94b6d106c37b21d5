// The helper functions that GCC calls for arithmetic that V8 lacks. Debian's libgcc is for V8+, and
// cannot run here. No function below may use the operation that it provides.
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static uint32_t high(uint64_t value) { return (uint32_t)(value >> 32); }
static uint32_t low(uint64_t value) { return (uint32_t)value; }
static uint64_t joined(uint32_t upper, uint32_t lower) { return (uint64_t)upper << 32 | lower; }
static uint64_t magnitude(int64_t value) { return value < 0 ? -(uint64_t)value : (uint64_t)value; }

int __clzsi2(uint32_t value) {
  int zeros = value == 0;
  for (int step = 16; step > 0; step /= 2) {
    if (value >> (32 - step) != 0) continue;
    value <<= step;
    zeros += step;
  }
  return zeros;
}

int __popcountsi2(uint32_t value) {
  value -= value >> 1 & 0x55555555;
  value = (value & 0x33333333) + (value >> 2 & 0x33333333);
  return (int)(((value + (value >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24);
}

int __ctzsi2(uint32_t value) { return __popcountsi2(~value & (value - 1)); }
int __ffssi2(uint32_t value) { return value == 0 ? 0 : __ctzsi2(value) + 1; }
int __paritysi2(uint32_t value) { return __popcountsi2(value) % 2; }
int __clzdi2(uint64_t value) {
  return high(value) != 0 ? __clzsi2(high(value)) : 32 + __clzsi2(low(value));
}
int __ctzdi2(uint64_t value) {
  return low(value) != 0 ? __ctzsi2(low(value)) : 32 + __ctzsi2(high(value));
}
int __ffsdi2(uint64_t value) { return value == 0 ? 0 : __ctzdi2(value) + 1; }
int __popcountdi2(uint64_t value) { return __popcountsi2(high(value)) + __popcountsi2(low(value)); }
int __paritydi2(uint64_t value) { return __paritysi2(high(value) ^ low(value)); }

uint32_t __bswapsi2(uint32_t value) {
  return value << 24 | (value & 0xff00) << 8 | (value >> 8 & 0xff00) | value >> 24;
}

uint64_t __bswapdi2(uint64_t value) {
  return joined(__bswapsi2(low(value)), __bswapsi2(high(value)));
}

uint64_t __muldi3(uint64_t a, uint64_t b) {
  return (uint64_t)low(a) * low(b) + joined(high(a) * low(b) + low(a) * high(b), 0);
}

uint64_t __ashldi3(uint64_t value, int count) {
  if (count >= 32) return joined(low(value) << (count - 32), 0);
  return joined(high(value) << count | low(value) >> 1 >> (31 - count), low(value) << count);
}

uint64_t __lshrdi3(uint64_t value, int count) {
  if (count >= 32) return high(value) >> (count - 32);
  return joined(high(value) >> count, low(value) >> count | high(value) << 1 << (31 - count));
}

int64_t __ashrdi3(int64_t value, int count) {
  return (int64_t)(value < 0 ? ~__lshrdi3(~(uint64_t)value, count)
                             : __lshrdi3((uint64_t)value, count));
}

int __ucmpdi2(uint64_t a, uint64_t b) {
  if (high(a) != high(b)) return high(a) < high(b) ? 0 : 2;
  return low(a) < low(b) ? 0 : 1 + (low(a) > low(b));
}

int __cmpdi2(uint64_t a, uint64_t b) { return __ucmpdi2(a ^ 1ULL << 63, b ^ 1ULL << 63); }

/// V8's own division, whose quotient must fit a word.
static uint32_t divided(uint32_t upper, uint32_t lower, uint32_t divisor) {
  __asm__("wr %1, %%y; nop; nop; nop; udiv %0, %2, %0" : "+r"(lower) : "r"(upper), "r"(divisor));
  return lower;
}

uint64_t __udivdi3(uint64_t a, uint64_t b) {
  if (high(b) == 0) return joined(high(a) / low(b), divided(high(a) % low(b), low(a), low(b)));
  // A guess from the divisor's top word is right, or one too large.
  const int shift = __clzsi2(high(b));
  const uint32_t guess =
      divided(high(a >> 1), low(a >> 1), high(__ashldi3(b, shift))) >> (31 - shift);
  const uint64_t quotient = guess - (guess != 0);
  return quotient + (a - __muldi3(quotient, b) >= b);
}

uint64_t __umoddi3(uint64_t a, uint64_t b) { return a - __muldi3(__udivdi3(a, b), b); }

int64_t __divdi3(int64_t a, int64_t b) {
  const uint64_t size = __udivdi3(magnitude(a), magnitude(b));
  return (int64_t)((a < 0) != (b < 0) ? -size : size);
}

int64_t __moddi3(int64_t a, int64_t b) {
  const uint64_t size = __umoddi3(magnitude(a), magnitude(b));
  return (int64_t)(a < 0 ? -size : size);
}

uint64_t __udivmoddi4(uint64_t a, uint64_t b, uint64_t* rest) {
  if (rest != NULL) *rest = __umoddi3(a, b);
  return __udivdi3(a, b);
}

int64_t __divmoddi4(int64_t a, int64_t b, int64_t* rest) {
  *rest = __moddi3(a, b);
  return __divdi3(a, b);
}

double __floatundidf(uint64_t value) { return high(value) * 0x1p32 + low(value); }
double __floatdidf(int64_t value) {
  return (int32_t)high((uint64_t)value) * 0x1p32 + low((uint64_t)value);
}

/// A double could not hold the low bits, so they set a sticky bit, and the float is rounded only
/// once.
float __floatundisf(uint64_t value) {
  const bool is_long = value >> 53 != 0 && (value & 0x7ff) != 0;
  return (float)__floatundidf(is_long ? (value & ~0x7ffULL) | 0x800 : value);
}

float __floatdisf(int64_t value) {
  return value < 0 ? -__floatundisf(magnitude(value)) : __floatundisf(magnitude(value));
}

uint64_t __fixunsdfdi(double value) {
  const uint32_t upper = (uint32_t)(value / 0x1p32);
  return joined(upper, (uint32_t)(value - upper * 0x1p32));
}

int64_t __fixdfdi(double value) {
  return (int64_t)(value < 0 ? -__fixunsdfdi(-value) : __fixunsdfdi(value));
}
uint64_t __fixunssfdi(float value) { return __fixunsdfdi(value); }
int64_t __fixsfdi(float value) { return __fixdfdi(value); }

double __powidf2(double base, int power) {
  double result = 1;
  for (unsigned left = (unsigned)magnitude(power); left != 0; left /= 2, base *= base) {
    if (left % 2 != 0) result *= base;
  }
  return power < 0 ? 1 / result : result;
}

float __powisf2(float base, int power) { return (float)__powidf2(base, power); }

// Complex numbers. Unlike those of C's annex G, these recover no infinity from a NaN.
_Complex double __muldc3(double a, double b, double c, double d) {
  return __builtin_complex(a * c - b * d, a * d + b * c);
}

/// By Smith's method, which squares neither part of the divisor. Its larger part is `c`.
static inline _Complex double quotient_of(double a, double b, double c, double d) {
  const double ratio = d / c;
  const double size = c + d * ratio;
  return __builtin_complex((a + b * ratio) / size, (b - a * ratio) / size);
}

_Complex double __divdc3(double a, double b, double c, double d) {
  return __builtin_fabs(c) < __builtin_fabs(d) ? quotient_of(b, -a, d, -c)
                                               : quotient_of(a, b, c, d);
}

_Complex float __mulsc3(float a, float b, float c, float d) { return __muldc3(a, b, c, d); }
_Complex float __divsc3(float a, float b, float c, float d) { return __divdc3(a, b, c, d); }
