// <string.h>, <ctype.h>, <stdlib.h>, and streams. The argument is a file of two lines.
#include <ctype.h>
#include <getopt.h>
#include <limits.h>
#include <locale.h>
#include <search.h>
#include <signal.h>
#include <strings.h>
#include <unistd.h>
#include <wchar.h>

#include "compare.h"

static int sign(int number) { return (number > 0) - (number < 0); }
static long at(const void* found, const char* text) {
  return found ? (const char*)found - text : -1;
}

/// Of few letters, so that texts have much in common, and at any alignment.
static char* any_text(char* room, size_t most) {
  char* const text = room + any() % 8;
  const size_t length = any() % most;
  for (size_t index = 0; index < length; ++index) text[index] = "aabA\xe9"[any() % 5];
  text[length] = '\0';
  return text;
}

static void try_strings(void) {
  for (int iter = 0; iter < 300; iter += STRIDE) {
    char rooms[3][128] = {0};
    const char* const a = any_text(rooms[0], 50);
    const char* const b = any_text(rooms[1], iter % 2 ? 4 : 50);
    const size_t some = any() % 40;
    printf("%zu %zu %d %d %d %d %d %d", strlen(a), strnlen(a, some), sign(strcmp(a, b)),
           sign(strncmp(a, b, some)), sign(memcmp(a, b, some)), sign(strcasecmp(a, b)),
           sign(strncasecmp(a, b, some)), sign(strcoll(a, b)));
    printf(" %ld %ld %ld %ld %ld %ld %ld %ld %zu %zu", at(strchr(a, *b), a), at(strrchr(a, *b), a),
           at(memchr(a, *b, some), a), at(memrchr(a, *b, some), a), at(strstr(a, b), a),
           at(strcasestr(a, b), a), at(memmem(a, some, b, strlen(b)), a), at(strpbrk(a, b), a),
           strspn(a, b), strcspn(a, b));
    char* const c = rooms[2] + iter % 8;
    strncat(strncpy(c, a, some), b, 9);
    memmove(c + iter % 5, c + iter % 7, some);
    memset(stpcpy(c + strlen(c), b), '-', iter % 11);
    for (const char* byte = c; *byte != '\0'; ++byte) putchar(*byte & 0x7f);
    puts("");
  }
  char list[] = ",a,,b c", other[] = "a,,b", *rest = other;
  for (char* word = strtok(list, ", "); word; word = strtok(NULL, ", ")) SHOW("%s", word);
  while (rest != NULL) SHOW("%s", strsep(&rest, ","));
  SHOW("%s %s %d %d", strdup("copy"), strndup("copy", 2), ffs(48), sign(strverscmp("a9", "a10")));
  SHOW("%s, %s, %s", strerror(ENOENT), strerror(EINVAL), strerror(EACCES));
  for (int c = EOF; c < 256; ++c) {
    printf("%d%d%d%d%d%d%d%d%d%d%d%d %d %d\n", !isalnum(c), !isalpha(c), !isblank(c), !iscntrl(c),
           !isdigit(c), !isgraph(c), !islower(c), !isprint(c), !ispunct(c), !isspace(c),
           !isupper(c), !isxdigit(c), toupper(c), tolower(c));
  }
  wchar_t wide[8];
  SHOW("%zu", mbstowcs(wide, "wide", COUNT(wide)));
  SHOW("%zu %d %ld", wcslen(wide), sign(wcscmp(wide, L"wider")), wcstol(L"-12", NULL, 10));
  SHOW("%s %s", setlocale(LC_ALL, NULL), localeconv()->decimal_point);
}

static int by_value(const void* a, const void* b) { return *(const int*)a - *(const int*)b; }

static void try_sorting(void) {
  int numbers[500];
  void* tree = NULL;
  FOR_EACH(number, numbers)* number = (int)(any() % 300);
  qsort(numbers, COUNT(numbers), sizeof *numbers, by_value);
  FOR_EACH(number, numbers) printf("%d ", **(int**)tsearch(number, &tree, by_value));
  for (int key = 0; key < 300; ++key) {
    const int found = bsearch(&key, numbers, COUNT(numbers), sizeof key, by_value) != NULL;
    putchar('0' + found + (tfind(&key, &tree, by_value) != NULL));
  }
  puts("");
}

static void try_numbers(void) {
  unsigned short own[3] = {1, 2, 3}, parameters[7] = {4, 5, 6, 7, 8, 9, 10};
  SHOW("%d %d %ld %lld %lld", div(-7, 2).quot, div(-7, 2).rem, ldiv(7, -2).rem,
       lldiv(-1LL << 40, 3).quot, llabs(-5));
  srand48(12345);
  SHOW("%a", drand48());
  SHOW("%ld", lrand48());
  SHOW("%ld", mrand48());
  SHOW("%a", erand48(own));
  SHOW("%ld", jrand48(own));
  SHOW("%d", seed48(own)[1]);
  lcong48(parameters);
  SHOW("%ld", nrand48(own));
  SHOW("%s %ld %d", l64a(123456), a64l("a/Z"), RAND_MAX);
}

static void try_heap(void) {
  static volatile size_t huge = SIZE_MAX / 2 + 2;
  void* memory = NULL;
  error();
  SHOW("%d", malloc(huge) == NULL && calloc(huge, 2) == NULL && errno == ENOMEM);
  SHOW("%d", posix_memalign(&memory, 24, 8) == EINVAL && realloc(malloc(9), 0) == NULL);
  SHOW("%d", reallocarray(NULL, huge, 2) == NULL);
  SHOW("%s", (char*)realloc(strcpy(malloc(100000), "kept"), 5));
}

static void try_options(void) {
  char* words[] = {"name", "-ab", "one", "--long=two", "-x", "--", "-a", NULL};
  const struct option options[] = {{"long", required_argument, NULL, 'l'}, {0}};
  opterr = 0;
  for (int option; (option = getopt_long(7, words, "ab:", options, NULL)) != -1;) {
    printf("%c %s\n", option, option == 'b' || option == 'l' ? optarg : "");
  }
  SHOW("%d", optind);
  setenv("ONE", "1", 1), setenv("ONE", "2", 0), putenv("TWO=2"), setenv("THREE", "3", 1),
      unsetenv("THREE");
  SHOW("%s %s %d", getenv("ONE"), getenv("TWO"), getenv("THREE") == NULL);
}

static void try_streams(const char* path) {
  char text[64] = "", *line = NULL;
  size_t room = 0;
  fpos_t place;
  FILE* file = fopen(path, "r");
  SHOW("%s", fgets(text, 4, file));
  SHOW("%c", ungetc('!', file));
  SHOW("%ld", ftell(file));
  SHOW("%s", fgets(text, sizeof text, file));
  SHOW("%d", fgetpos(file, &place));
  SHOW("%zu", fread(text, 2, 30, file));
  SHOW("%d %d", feof(file) != 0, ferror(file));
  SHOW("%d", fsetpos(file, &place) + feof(file));
  SHOW("%c", getc(file));
  SHOW("%d", fputc('x', file) == EOF && ferror(file) && errno == EBADF);
  rewind(file);
  SHOW("%d", fseek(file, 2, SEEK_CUR) + ferror(file));
  flockfile(file);
  SHOW("%c", getc_unlocked(file));
  funlockfile(file);
  fclose(file);
  SHOW("%d", freopen(path, "r", stdin) == stdin && scanf("%9s", text) == 1);
  SHOW("%s", text);

  FILE* many[40];
  FOR_EACH(each, many)* each = fopen(path, "r");
  FOR_EACH(each, many) putchar(fgetc(*each)), fclose(*each);
  file = open_memstream(&line, &room);
  fprintf(file, "%2000d", 1), putc('!', file), fclose(file);
  SHOW("%zu %s", room, line + 1998);
  file = fmemopen(text, sizeof text, "w+");
  fputs("12 monkeys", file), rewind(file);
  SHOW("%d", fscanf(file, "%zu", &room) + fclose(file));
  SHOW("%zu %s", room, text);

  file = fdopen(STDERR_FILENO, "w");
  fputs("left in a buffer until the end\n", file);
}

static void note_signal(int number) { SHOW("%d", number == SIGUSR1); }
static void first_at_exit(void) { puts("registered while the program ended"); }
static void count_at_exit(void) {
  static int calls;
  printf("%d ", ++calls);
  if (calls == 39) atexit(first_at_exit);
}
static __attribute__((destructor)) void last(void) { puts("a destructor"); }

int main(int argc, char** argv) {
  static char buffer[BUFSIZ];
  SHOW("%d", setvbuf(stdout, buffer, _IOFBF, sizeof buffer));
  try_strings();
  try_sorting();
  try_numbers();
  try_heap();
  try_options();
  try_streams(argv[argc - 1]);
  signal(SIGUSR1, note_signal), signal(SIGTERM, SIG_IGN);
  raise(SIGUSR1), raise(SIGUSR1), raise(SIGTERM), raise(SIGCHLD);
  SHOW("%d", signal(SIGKILL, SIG_IGN) == SIG_ERR);
  for (int iter = 0; iter < 40; ++iter) atexit(count_at_exit);
}
