// <time.h>, in several zones.
#include <sys/time.h>
#include <time.h>

#include "compare.h"

static void show_parts(const struct tm* parts) {
  printf(" %d-%d-%d %d:%d:%d day %d of the week, %d of the year, summer %d\n", parts->tm_year,
         parts->tm_mon, parts->tm_mday, parts->tm_hour, parts->tm_min, parts->tm_sec,
         parts->tm_wday, parts->tm_yday, parts->tm_isdst);
}

static void try_time(time_t time) {
  char text[400];
  struct tm parts;
  printf("%ld", time);
  show_parts(gmtime(&time));
  show_parts(localtime_r(&time, &parts));
  const size_t length = strftime(text, sizeof text,
                                 "%a %A %b %B %c %C %d %D %e %F %g %G %h %H %I %j %k %l %m %M %p "
                                 "%P %r %R %S %T %u %U %V %w %W "
                                 "%x %X %y %Y %z %Z %% %Ey %Od",
                                 &parts);
  printf("%zu %s\n%s", length, text, ctime(&time));
  if (strftime(text, sizeof text, "%s %%s", &parts) > 0) printf("%s ", text);
  printf("%ld", mktime(&parts));
  parts.tm_mon += (int)(any() % 25) - 12;
  parts.tm_mday += (int)(any() % 99) - 49;
  parts.tm_sec += (int)(any() % 199999) - 99999;
  parts.tm_isdst = -1;
  struct tm universal = parts;
  printf(" %ld", timegm(&universal));
  show_parts(&universal);
  printf(" %ld", mktime(&parts));
  show_parts(&parts);
}

static void try_zone(const char* zone) {
  static const time_t times[] = {68169600,   951782400,  1078099199, 1104537599, 1615705199,
                                 1615705200, 1636264799, 1636264800, 2000000000};
  setenv("TZ", zone, 1);
  tzset();
  printf("%s: %s %s %ld %d\n", zone, tzname[0], tzname[1], timezone, daylight);
  for (size_t iter = 0; iter < COUNT(times); iter += STRIDE) try_time(times[iter]);
  for (int iter = 0; iter < 10; iter += STRIDE) try_time((time_t)(any() % 800000000) + 1200000000);
}

int main(void) {
  static const char* const zones[] = {"EST5EDT,M3.2.0,M11.1.0",
                                      "CET-1CEST,M3.5.0,M10.5.0/3",
                                      "AEST-10AEDT,M10.1.0,M4.1.0/3",
                                      "IST-5:30",
                                      "<-03>3",
                                      "AAA3BBB1,J60/1:30,300",
                                      "UTC0"};
  FOR_EACH(zone, zones) try_zone(*zone);
  try_time(0), try_time(-1), try_time(-100000000), try_time(-2000000000);

  struct tm parts = {0};
  const char* const rest = strptime("2021-Mar-14 15:09:26 pi", "%Y-%b-%d %T", &parts);
  SHOW("%s", rest);
  show_parts(&parts);
  char small[4];
  SHOW("%zu", strftime(small, sizeof small, "%Y", &parts));
  SHOW("%s", asctime(&parts));
  SHOW("%g %ld", difftime(5, 2000000000), (long)CLOCKS_PER_SEC);
  const struct timeval moment = {12, 34};
  SHOW("%ld.%06ld %d", moment.tv_sec, moment.tv_usec, sizeof(time_t) == sizeof(long));

  // Either it fits a time_t, or mktime() reports the overflow.
  parts.tm_year = 200;
  const time_t far = mktime(&parts);
  SHOW("%d", sizeof far > 4 ? far > INT32_MAX : far == -1 && errno == EOVERFLOW);
}
