// The time zone, from TZ in POSIX's form: EST5EDT,M3.2.0,M11.1.0. There is no time zone database.
//
// Each thread parses the rules for itself, and `tzname`, `timezone` and `daylight` are written only
// when they change. So time conversions take no lock, and do not conflict.
#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/attributes.h"
#include "common/parsing.h"

enum { MINUTE = 60, HOUR = 60 * MINUTE, NAME_ROOM = 16 };

static __thread __tzinfo_type thread_zone;
static char zone_names[2][NAME_ROOM] CACHE_ALIGNED = {"UTC", "UTC"};

char* _tzname[2] = {zone_names[0], zone_names[1]};
long _timezone;
int _daylight;

__tzinfo_type* __gettzinfo(void) { return &thread_zone; }
void __tz_lock(void) {}
void __tz_unlock(void) {}

/// Letters, or anything between < and >. It must have three or more.
static bool read_name(const char** text, char* name) {
  const bool quoted = skip(text, '<');
  size_t length = 0;
  for (; quoted ? **text != '>' && **text != '\0' : isalpha((unsigned char)**text); ++*text) {
    if (length < NAME_ROOM - 1) name[length++] = **text;
  }
  name[length] = '\0';
  return length >= 3 && (!quoted || skip(text, '>'));
}

/// [+-]hours[:minutes[:seconds]]
static long read_time(const char** text, long otherwise) {
  const bool negative = !skip(text, '+') && skip(text, '-');
  if (!isdigit((unsigned char)**text)) return otherwise;
  long seconds = read_number(text) * HOUR;
  if (skip(text, ':')) seconds += read_number(text) * MINUTE;
  if (skip(text, ':')) seconds += read_number(text);
  return negative ? -seconds : seconds;
}

/// ,Mmonth.week.day or ,Jday or ,day; and then perhaps /time.
static void read_change(const char** text, __tzrule_type* rule) {
  skip(text, ',');
  rule->ch = skip(text, 'M') ? 'M' : skip(text, 'J') ? 'J' : 'D';
  if (rule->ch == 'M') {
    rule->m = read_number(text);
    rule->n = skip(text, '.') ? read_number(text) : 0;
    skip(text, '.');
    if (rule->m < 1 || rule->m > 12) rule->m = 1;
  }
  rule->d = read_number(text);
  rule->s = skip(text, '/') ? read_time(text, 2 * HOUR) : 2 * HOUR;
}

static void publish(const char* standard, const char* summer, bool has_summer) {
  if (strcmp(zone_names[0], standard) != 0) strcpy(zone_names[0], standard);
  if (strcmp(zone_names[1], summer) != 0) strcpy(zone_names[1], summer);
  if (_timezone != thread_zone.__tzrule[0].offset) _timezone = thread_zone.__tzrule[0].offset;
  if (_daylight != has_summer) _daylight = has_summer;
}

void _tzset_unlocked_r(struct _reent* reent) {
  const char* text = _getenv_r(reent, "TZ");
  __tzrule_type* const rules = thread_zone.__tzrule;
  char standard[NAME_ROOM], summer[NAME_ROOM];
  thread_zone = (__tzinfo_type){0};
  if (text != NULL) skip(&text, ':');
  if (text == NULL || !read_name(&text, standard)) return publish("UTC", "UTC", false);
  rules[0].offset = rules[1].offset = read_time(&text, 0);
  if (!read_name(&text, summer)) return publish(standard, standard, false);
  rules[1].offset = read_time(&text, rules[0].offset - HOUR);
  if (*text == '\0') text = ",M3.2.0,M11.1.0";
  read_change(&text, &rules[0]);
  read_change(&text, &rules[1]);
  publish(standard, summer, true);
}

void _tzset_r(struct _reent* reent) { _tzset_unlocked_r(reent); }

/// newlib's mktime lets a time that is too far from 1970 wrap around.
time_t __real_mktime(struct tm*);
time_t __wrap_mktime(struct tm* parts) {
  struct tm normal = *parts, back;
  const time_t time = __real_mktime(&normal);
  if (abs(localtime_r(&time, &back)->tm_year - normal.tm_year) > 1) {
    errno = EOVERFLOW;
    return -1;
  }
  *parts = back;
  return time;
}
