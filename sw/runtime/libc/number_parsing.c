// Corrections to newlib's strtol, strtod and their relatives.
#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "common/attributes.h"

static const char* after_sign(const char* text) {
  while (isspace((uint8_t)*text)) ++text;
  return text + (*text == '+' || *text == '-');
}

/// newlib finds no number in a "0x" that no digit follows, though that starts with 0.
#define WRAP_INTEGER(type, name)                                                 \
  type __real_##name(const char*, char**, int);                                  \
  type __wrap_##name(const char* text, char** end, int base) {                   \
    const type number = __real_##name(text, end, base);                          \
    if (end == NULL || *end != text || (base != 0 && base != 16)) return number; \
    if (*after_sign(text) == '0') *end = (char*)after_sign(text) + 1;            \
    return number;                                                               \
  }

WRAP_INTEGER(long, strtol)
WRAP_INTEGER(unsigned long, strtoul)
WRAP_INTEGER(long long, strtoll)
WRAP_INTEGER(unsigned long long, strtoull)

WEAK intmax_t strtoimax(const char* text, char** end, int base) {
  return __wrap_strtoll(text, end, base);
}

WEAK uintmax_t strtoumax(const char* text, char** end, int base) {
  return __wrap_strtoull(text, end, base);
}

/// The digits of a floating-point number, from the first that is not 0.
struct digits {
  const char* next;
  const char* end;
  bool is_hexadecimal;
};

/// Returns -1 after the last.
static int next_digit(struct digits* digits) {
  if (digits->next < digits->end && *digits->next == '.') ++digits->next;
  const int letter = digits->next < digits->end ? tolower((uint8_t)*digits->next) : 0;
  if (!(digits->is_hexadecimal ? isxdigit(letter) : isdigit(letter))) return -1;
  ++digits->next;
  return isdigit(letter) ? letter - '0' : letter - 'a' + 10;
}

static struct digits digits_of(const char* text, const char* end) {
  text = after_sign(text);
  const bool is_hexadecimal = end - text > 2 && tolower((uint8_t)text[1]) == 'x';
  text += is_hexadecimal ? 2 : 0;
  while (text < end && (*text == '0' || *text == '.')) ++text;
  return (struct digits){text, end, is_hexadecimal};
}

static void check_range(double number, double least, const char* text, const char* end) {
  if (isfinite(number) && fabs(number) >= least) return;
  struct digits digits = digits_of(text, end);
  if (next_digit(&digits) > 0) errno = ERANGE;
}

/// newlib does not set errno for every number that is out of range.
double __real_strtod(const char*, char**);
double __wrap_strtod(const char* text, char** end) {
  char* last;
  const double number = __real_strtod(text, &last);
  check_range(number, DBL_MIN, text, last);
  if (end != NULL) *end = last;
  return number;
}

WEAK long double strtold(const char* text, char** end) { return __wrap_strtod(text, end); }

// These two compare digits with the double that they round to: positive if the digits are above it.

static int side_in_decimal(struct digits digits, double number) {
  enum { SIGNIFICANT = 2, ALL = 200 };
  int point, sign;
  const char* exact = _dtoa_r(_REENT, number, SIGNIFICANT, ALL, &point, &sign, NULL);
  for (int digit; (digit = next_digit(&digits)) >= 0;) {
    const int other = *exact != '\0' ? *exact++ - '0' : 0;
    if (digit != other) return digit - other;
  }
  return *exact != '\0' ? -1 : 0;
}

static int side_in_hexadecimal(struct digits digits, double number) {
  uint64_t bits = 0;
  for (int digit; (digit = next_digit(&digits)) >= 0;) {
    bits = bits >> 60 == 0 ? bits << 4 | (unsigned)digit : bits | (digit != 0);
  }
  int exponent;
  const uint64_t excess =
      (bits << __builtin_clzll(bits)) - (uint64_t)ldexp(frexp(fabs(number), &exponent), 64);
  return excess == 0 ? 0 : excess >> 32 == 0 ? 1 : -1;
}

/// newlib rounds to a double first, which may land halfway between two floats.
float __wrap_strtof(const char* text, char** end) {
  char* last;
  const double number = __real_strtod(text, &last);
  float result = (float)number;
  const float below = (float)(number * (1 - DBL_EPSILON));
  const float above = (float)(number * (1 + DBL_EPSILON));
  if (islessgreater(below, above)) {
    const double halfway =
        isinf(above) ? copysign(0x1.ffffffp127, number) : (below + (double)above) / 2;
    const struct digits digits = digits_of(text, last);
    const int side = number != halfway       ? 0
                     : digits.is_hexadecimal ? side_in_hexadecimal(digits, number)
                                             : side_in_decimal(digits, number);
    if (side != 0) result = side > 0 ? above : below;
  }
  check_range(result, FLT_MIN, text, last);
  if (end != NULL) *end = last;
  return result;
}
