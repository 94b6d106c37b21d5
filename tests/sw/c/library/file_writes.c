// Files that a program writes. It ends with none left, so that it can run twice in one folder.
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "compare.h"

#define TRY(...) printf("%s: %s\n", #__VA_ARGS__, (errno = 0, (__VA_ARGS__) < 0 ? error() : "done"))

static void show(const char* path) {
  FILE* const file = fopen(path, "r");
  printf("%s: %s\n", path, file != NULL ? "" : error());
  if (file == NULL) return;
  char* line = NULL;
  size_t room = 0;
  for (ssize_t length; (length = getline(&line, &room, file)) >= 0; puts("|")) {
    for (ssize_t at = 0; at < length; ++at) putchar(line[at] >= ' ' ? line[at] : '.');
  }
  free(line);
  fclose(file);
}

static void streams(void) {
  FILE* file = fopen("a", "w");
  fprintf(file, "first %300d\nsecond\n", 1), fclose(file), show("a");
  file = fopen("./a", "a+");
  rewind(file), fputs("third", file), fclose(file), show("a");
  file = fopen("a", "r+");
  fseek(file, 6, SEEK_SET), fputs("over", file), fseek(file, 3, SEEK_END), fputs("gap", file);
  SHOW("%ld", ftell(file));
  fflush(file), show("a"), fclose(file);
  TRY(fopen("a", "wx") != NULL ? 0 : -1);
  TRY(fopen("b", "r+") != NULL ? 0 : -1);
  fclose(fopen("a", "w")), show("a");

  char* word = NULL;
  size_t room = 0;
  file = tmpfile();
  fputs("no,name", file), rewind(file), getdelim(&word, &room, ',', file), puts(word);
  file = fopen("/dev/null", "w+");
  fputs("lost", file), rewind(file);
  SHOW("%d", fgetc(file));

  freopen("b", "w", stderr);
  fputs("to ", stderr), fputc('b', stderr), fprintf(stderr, " %d\n", 2), fflush(stderr), show("b");
}

static void descriptors(void) {
  static char large[150001], back[sizeof large];
  for (size_t at = 0; at < sizeof large; at += 7) large[at] = (char)at;
  const int writer = creat("a", 0666), reader = open("a", O_RDONLY);
  SHOW("%d", (int)write(writer, large + 1, sizeof large - 1));
  SHOW("%d", (int)read(reader, back, sizeof back));
  SHOW("%d", memcmp(large + 1, back, sizeof large - 1));
  TRY(read(writer, back, 1));
  TRY(write(reader, back, 1));
  TRY(ftruncate(reader, 1));
  TRY(ftruncate(writer, 0));
  lseek(writer, 0, SEEK_SET), dprintf(writer, "%s", "short text"), fsync(writer);
  TRY(truncate("a", 5));
  show("a");

  TRY(rename("a", "b"));
  TRY(rename("a", "b"));
  TRY(rename("b", "./b"));
  TRY(access("b", W_OK));
  write(writer, "!", 1), show("a"), show("b");
  TRY(remove("b"));
  TRY(unlink("b"));
  TRY(access("b", F_OK));
  lseek(reader, 0, SEEK_SET);
  SHOW("%d", (int)read(reader, back, sizeof back));

  char name[] = "./temporaryXXXXXX";
  TRY(mkstemp(name));
  TRY(unlink(name));
  TRY(open("absent/a", O_WRONLY | O_CREAT, 0666));
  TRY(open("input.txt/a", O_WRONLY | O_CREAT, 0666));
  TRY(open(".", O_WRONLY));
  TRY(open("", O_WRONLY | O_CREAT, 0666));
}

int main(void) { streams(), descriptors(); }
