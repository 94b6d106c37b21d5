// From a date to the seconds since 1970.
#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "common/attributes.h"

static int64_t floor_divide(int64_t number, int by) { return number / by - (number % by < 0); }

/// Counts years from March, so that a leap day is the last of its year.
WEAK time_t timegm(struct tm* parts) {
  enum { DAYS_TO_1970 = 719468 };
  const int64_t months = (parts->tm_year + 1900LL) * 12 + parts->tm_mon - 2;
  const int64_t year = floor_divide(months, 12);
  const int64_t leap_days =
      floor_divide(year, 4) - floor_divide(year, 100) + floor_divide(year, 400);
  const int64_t days = 365 * year + leap_days + (153 * (months - 12 * year) + 2) / 5 +
                       parts->tm_mday - 1 - DAYS_TO_1970;
  const int64_t seconds = ((days * 24 + parts->tm_hour) * 60 + parts->tm_min) * 60 + parts->tm_sec;
  const time_t time = (time_t)seconds;
  if (time != seconds) return errno = EOVERFLOW, -1;
  gmtime_r(&time, parts);
  return time;
}

/// newlib's %s miscounts the leap days before 1970. So the seconds go into a copy of the format.
size_t __real_strftime(char*, size_t, const char*, const struct tm*);
size_t __wrap_strftime(char* text, size_t room, const char* format, const struct tm* parts) {
  if (parts->tm_year > 70 || strstr(format, "%s") == NULL)
    return __real_strftime(text, room, format, parts);
  struct tm copy = *parts;
  const time_t time = mktime(&copy);
  char plain[strlen(format) * sizeof "-2147483648" / 2 + 1];
  char* to = plain;
  while (*format != '\0') {
    if (format[0] == '%' && format[1] == 's') {
      to += sprintf(to, "%ld", time);
      format += 2;
    } else {
      if (format[0] == '%' && format[1] == '%') *to++ = *format++;
      *to++ = *format++;
    }
  }
  *to = '\0';
  return __real_strftime(text, room, plain, parts);
}
