// The progress line, drawn with a carriage return and one ANSI sequence.
#include "cli/progress_line.hpp"

#include <cstdio>
#include <cstdlib>

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace atomesh::cli {
namespace {

constexpr std::string_view kEraseToEnd = "\x1b[K";

bool can_redraw() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

ProgressLine::ProgressLine() : enabled_(can_redraw()) {}

void ProgressLine::show(std::string_view text) {
  if (!enabled_) return;
  // A line that wrapped could not be drawn over.
  const std::string line = fmt::format("\r{:.{}}{}", text, terminal_columns() - 1, kEraseToEnd);
  std::fputs(line.c_str(), stderr);
  shown_ = true;
}

void ProgressLine::clear() {
  if (shown_) show("");
  shown_ = false;
}

}  // namespace atomesh::cli
