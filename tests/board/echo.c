// Copies its input to its output, prints its arguments as errors, and exits with their number.
#include <string.h>
#include <unistd.h>

int main(int argc, char** argv) {
  char buffer[40];
  for (ssize_t got; (got = read(0, buffer, sizeof buffer)) > 0;) write(1, buffer, (size_t)got);
  for (int at = 1; at < argc; ++at) write(2, argv[at], strlen(argv[at]));
  return argc - 1;
}
