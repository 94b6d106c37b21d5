// printf and scanf, and the conversions of <stdlib.h>.
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <locale.h>
#include <math.h>
#include <stdarg.h>
#include <stddef.h>
#include <wchar.h>

#include "compare.h"

static const char* const flags[] = {"", "-", "+", " ", "#", "0", "+0", "-#", " #0"};
static const char* const sizes[] = {"", "12", ".0", ".3", "14.6", ".20"};

static void print_each_way(const char* conversion, double real, long long whole) {
  static unsigned count;
  FOR_EACH(flag, flags) FOR_EACH(size, sizes) {
    if (count++ % STRIDE != 0) continue;
    char format[32];
    sprintf(format, "[%%%s%s%s]", *flag, *size, conversion);
    conversion[0] == 'l' ? printf(format, whole) : printf(format, real);
  }
  printf(" %s\n", conversion);
}

static void print_numbers(void) {
  static const long long wholes[] = {0, 1, -42, 4294967296, LLONG_MIN};
  static const double reals[] = {0,    -0.0, 0.5,      1.5,      2.5,    -9.9995,   1e-5,
                                 1e15, 0.1,  999999.5, INFINITY, -1e100, 123456789, NAN};
  static const char* const for_wholes[] = {"lld", "llu", "llo", "llx", "llX"};
  static const char* const for_reals[] = {"f", "e", "g", "a", "F", "E", "G"};
  FOR_EACH(way, for_wholes) FOR_EACH(whole, wholes) print_each_way(*way, 0, *whole);
  FOR_EACH(way, for_reals) FOR_EACH(real, reals) {
    // The C standard leaves no doubt about this one, but glibc drops its zeros.
    if (*real != 999999.5 || ((*way)[0] | ' ') != 'g') print_each_way(*way, *real, 0);
  }
  for (int iter = 0; iter < 300; iter += STRIDE) {
    const double real = any_double(iter % 4 ? -30 : -1022, iter % 4 ? 30 : 1023);
    printf("%.17g %.*e %.*f %g %a %.*a\n", real, iter % 30, real, iter % 12, real, real, real,
           iter % 14, real);
  }
  SHOW("%g %g %.30g", DBL_MAX, DBL_MIN, from_bits(1));
}

static void print_from_list(const char* format, ...) {
  va_list list;
  va_start(list, format);
  vfprintf(stdout, format, list);
  va_end(list);
}

static void print_the_rest(void) {
  char text[16];
  int count = 0;
  signed char small = 0;
  SHOW("%hhd %hhu %hd %hu %ld %zu %zd %td %jd", 300, 300, 70000, -1, -5L, (size_t)6, (ssize_t)-7,
       (ptrdiff_t)-8, INTMAX_MAX);
  SHOW("%" PRId64 " %" PRIx32 " %" PRIuPTR, INT64_MIN, UINT32_MAX, (uintptr_t)9);
  SHOW("%Lf %Lg %lf", 1.25L, 1e10L, 0.75);
  SHOW("[%5c] [%-5c] [%.2s] [%-6s] [%6.1s] [%%] [%p]", 'a', 'b', "cde", "fg", "hi", (void*)0x1234);
  SHOW("[%*d] [%*d] [%.*d] [%.*f] [%.*s]", 5, 1, -5, 2, -1, 3, -1, 4.5, 0, "none");
  SHOW("[%lc] [%ls] [%5.2ls] [%'d]", (wint_t)L'w', L"wide", L"wide", 1234567);
  printf("%2$s %1$s %2$s\n", "world", "hello");
  printf("%3$lld %1$.2f %4$c %2$5d %5$s\n", 2.5, 7, 1LL << 40, 'x', "end");
  printf("[%1$*2$.*3$f] [%2$-*3$d] %%\n", 3.14159, 9, 3);
  printf("%2$zu %1$jd %3$hhd %4$a %5$Lg %6$td\n", (intmax_t)-1, (size_t)2, 259, 1.0, 5.0L,
         (ptrdiff_t)6);
  printf("$%2$08.3f $%1$-6lld|%2$+e %3$#x costs $5\n", 7LL, 2.5, 255);
  printf("$%d %%1$d\n", 5);
  print_from_list("%2$10.1f %1$s\n", "list", 0.25);
  printf("abc%n de%hhn\n", &count, &small);
  SHOW("%d %d", count, small);
  errno = ENOENT;
  printf("%m\n");
  SHOW("%d", snprintf(NULL, 0, "%d %s", 12345, "six"));
  SHOW("%d %s", snprintf(text, 4, "%s", "truncated"), text);
  SHOW("%d", printf("%300d|%.300d|%.300f", 1, 2, 0.3));
  char* made;
  count = asprintf(&made, "%100s", "right");
  SHOW("%d %s", count, made);
  wchar_t wide[32];
  SHOW("%d %ls", swprintf(wide, COUNT(wide), L"%d %s %.2f", 1, "two", 3.0), wide);
  SHOW("%d %ls", swprintf(wide, COUNT(wide), L"%2$5.1f %1$ls", L"one", 2.0), wide);
  fflush(stdout);
  dprintf(1, "%s\n", "straight to the descriptor");
}

static void scan(void) {
  static const char* const inputs[] = {
      "",    "  ",  "12 34", "-0x1f 017", "+5x",   "x",      "1e3 2.5E-2",  ".5 5.",
      "- 1", "1,2", "08 09", "inf -NAN",  "0x1p4", "0x.8p1", "123456 7890", "INFINITY 1"};
  static const char* const for_wholes[] = {"%d %d%n", "%i %i%n",  "%x%o%n",     "%3d%2u%n",
                                           "%d,%d%n", "%d %d %n", "%*d %d%d%n", "%2$d %1$d%3$n"};
  static const char* const for_reals[] = {"%lf %f%n", "%le%g%n", "%la %a%n", "%2$f %1$lf%3$n"};
  FOR_EACH(input, inputs) {
    printf("\"%s\":", *input);
    FOR_EACH(format, for_wholes) {
      int first = -1, second = -1, used = -1;
      const int found = sscanf(*input, *format, &first, &second, &used);
      printf(" | %d %d %d %d", found, first, second, used);
    }
    FOR_EACH(format, for_reals) {
      double first = -1;
      float second = -1;
      int used = -1;
      const int found = sscanf(*input, *format, &first, &second, &used);
      printf(" | %d %llx %llx %d", found, bits_of(first), bits_of(second), used);
    }
    puts("");
  }
  char a[16] = "", b[16] = "", c[16] = "", *made = NULL;
  long long whole = 0;
  long double real = 0;
  short half = 0;
  unsigned char byte = 0;
  size_t size = 0;
  SHOW("%d", sscanf("key=some value;]x", "%[a-z]=%[^;];%[]x]", a, b, c));
  SHOW("%s/%s/%s", a, b, c);
  SHOW("%d", sscanf(" abcdefg 100%", "%2c%3s%*s %hhu%%", a, b, &byte));
  SHOW("%s/%s/%d", a, b, byte);
  SHOW("%d", sscanf("-9000000000 2.5 -3 4 five", "%lld %Lf %hd %zu %ms", &whole, &real, &half,
                    &size, &made));
  SHOW("%lld %Lf %d %zu %s", whole, real, half, size, made);
}

/// A number of so many bytes, as text, which it already is if those are 0.
static const char* as_text(char* value, size_t bytes) {
  uint64_t number = 0;
  memcpy((char*)&number + (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 8 - bytes : 0), value, bytes);
  if (bytes > 0) sprintf(value, "%" PRIx64, number);
  return value;
}

/// From a stream, to see how much each takes. glibc differs from the standard on some beginnings of
/// numbers, such as "0x" and "1e", so the pieces end in none.
static void scan_anything(void) {
  static const char* const pieces[] = {" ",  " ",   "\n", ",", "-1", "+7", "0",      "19", "0x1b",
                                       ".5", "1e2", "z",  "]", "%",  "-",  "0x1p-2", "3."};
  static const char* const firsts[] = {"", "", "", "%*d", "%*s", "%*c", " ", ",", "%%"};
  static const struct {
    const char* text;
    size_t bytes;
  } lasts[] = {{"%d", 4},   {"%i", 4},   {"%x", 4},  {"%o", 4},  {"%1u", 4}, {"%hd", 2},
               {"%hhu", 1}, {"%lld", 8}, {"%f", 4},  {"%lg", 8}, {"%n", 4},  {"%s"},
               {"%2s"},     {"%c"},      {"%[0-9]"}, {"%[^ ,]"}, {"%3[]z-]"}};
  for (int iter = 0; iter < 1500; iter += STRIDE) {
    char input[64] = "", format[32] = "";
    for (int count = 1 + (int)(any() % 7); count > 0; --count)
      strcat(input, pieces[any() % COUNT(pieces)]);
    const __auto_type last = &lasts[any() % COUNT(lasts)];
    strcat(strcat(format, firsts[any() % COUNT(firsts)]), last->text);
    _Alignas(8) char value[64] = "";
    FILE* const file = fmemopen(input, strlen(input), "r");
    const int found = fscanf(file, format, value);
    printf("\"%s\" by \"%s\": %d %ld %s\n", input, format, found, ftell(file),
           as_text(value, last->bytes));
    fclose(file);
  }
}

static void use_utf8(void) {
  wchar_t wide[8] = L"", letter = 0;
  SHOW("%d", setlocale(LC_CTYPE, "C.UTF-8") != NULL);
  SHOW("%d", sscanf("\u00e9t\u00e9s \u20ac", "%3ls%*s %lc", wide, &letter));
  SHOW("%ls %zu %lc %x", wide, wcslen(wide), (wint_t)letter, (unsigned)letter);
  setlocale(LC_CTYPE, "C");
}

static void convert_wholes(void) {
  static const char* const inputs[] = {"",
                                       " +12z",
                                       "-0",
                                       "0x",
                                       "0xg",
                                       "0X1F",
                                       "-017",
                                       "zz",
                                       "+-1",
                                       "9223372036854775807",
                                       "- 1",
                                       "9223372036854775808",
                                       "-9223372036854775809",
                                       "18446744073709551616",
                                       "-1",
                                       "1010"};
  static const int bases[] = {0, 2, 8, 10, 16, 36};
  FOR_EACH(input, inputs) FOR_EACH(base, bases) {
    char* end;
    error();
    const long long whole = strtoll(*input, &end, *base);
    printf("\"%s\" in base %d: %lld %td %s", *input, *base, whole, end - *input, error());
    const unsigned long long natural = strtoull(*input, &end, *base);
    printf(", %llu %td %s", natural, end - *input, error());
    const intmax_t widest = strtoimax(*input, &end, *base);
    printf(", %jd %td %s", widest, end - *input, error());
    if (strlen(*input) > 6) {
      puts("");
      continue;
    }
    const long narrow = strtol(*input, &end, *base);
    printf(", %ld %td", narrow, end - *input);
    const unsigned word = (unsigned)strtoul(*input, &end, *base);
    printf(", %u %td\n", word, end - *input);
  }
  SHOW("%d %ld %lld %g", atoi(" -12x"), atol("2147483647"), atoll("123456789012"), atof("1e2x"));
}

/// Whether a subnormal number is an error is the library's choice.
static const char* range_error(double real, double least) {
  const char* const name = error();
  return real != 0 && fabs(real) < least ? "" : name;
}

static void convert_real(const char* input) {
  char* end;
  error();
  const double real = strtod(input, &end);
  printf("\"%s\": %llx %td %s", input, bits_of(real), end - input, range_error(real, DBL_MIN));
  const float narrow = strtof(input, &end);
  printf(", %llx %td %s\n", bits_of(narrow), end - input, range_error(narrow, FLT_MIN));
}

static void convert_reals(void) {
  static const char* const inputs[] = {"",
                                       ".",
                                       "-.e1",
                                       "1e",
                                       "1e+",
                                       "-0",
                                       " 1.5x",
                                       "0x",
                                       "0x1",
                                       "0x1.8p",
                                       "-0X.1P+4",
                                       "infx",
                                       "infinit",
                                       "-Infinity",
                                       "nan",
                                       "nan(12)",
                                       "nan(",
                                       "1e309",
                                       "-1e-400",
                                       "4.9e-324",
                                       "2.4e-324",
                                       "2.5e-324",
                                       "2.2250738585072011e-308",
                                       "1.7976931348623158e308",
                                       "1.7976931348623159e308",
                                       "3.5e38",
                                       "1e-46",
                                       "1e-40",
                                       "9007199254740993",
                                       "9007199254740993.0000000000000000001",
                                       "1.00000005960464477539062500001",
                                       "1.000000178813934326171874999",
                                       "16777217",
                                       "0x1p-1074",
                                       "0x1p-1075",
                                       "0x1.8p-1075",
                                       "0x1p1024",
                                       "0x1.00000000000008p0",
                                       "0x1.000000000000081p0",
                                       "0x1.000001000000000001p0",
                                       "0e999999999999",
                                       "1e-999999999999",
                                       "3.4028235677973366e38",
                                       "0.000000000000000000000000000000000000000000001e45",
                                       "1e23",
                                       "8.41e21"};
  FOR_EACH(input, inputs) convert_real(*input);
  for (int iter = 0; iter < 300; iter += STRIDE) {
    char text[80];
    const double real = any_double(iter % 3 ? -100 : -1000, iter % 3 ? 100 : 1000);
    sprintf(text, iter % 5 ? "%.*e" : "%.*a", iter % 40, real);
    convert_real(text);
  }
}

static void scan_wide(void) {
  setlocale(LC_ALL, "C.UTF-8");
  double real = 0;
  float single = 0;
  int whole = 0, used = 0;
  char narrow[16] = "";
  wchar_t wide[16] = L"";
  SHOW("%d", swscanf(L"0x1.8p3 1.00000005960464477539062500001 -17", L"%lf %f %i", &real, &single,
                     &whole));
  SHOW("%a %a %d", real, single, whole);
  SHOW("%d", swscanf(L"\u20ac \u00e9\u00e9\u00e8x\u00e8 7", L"\u20ac %l[\u00e9]%2s%n%*c%d", wide,
                     narrow, &used, &whole));
  SHOW("%ls %s %d %d", wide, narrow, used, whole);
  SHOW("%d %d", swscanf(L" ", L"%d", &whole), swscanf(L"\u00e9", L"%d", &whole));
  setlocale(LC_ALL, "C");
}

int main(void) {
  print_numbers();
  print_the_rest();
  scan();
  scan_anything();
  use_utf8();
  scan_wide();
  convert_wholes();
  convert_reals();
}
