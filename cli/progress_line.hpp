// One line on the terminal that says what a long command is doing.
#pragma once

#include <string_view>

namespace atomesh::cli {

/// Writes to standard error, and only if that is a terminal.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  /// Replaces the line with `text`, cut to the terminal's width.
  void show(std::string_view text);

  /// Takes the line away, to make room for other output.
  void clear();

 private:
  bool enabled_;
  bool shown_ = false;
};

}  // namespace atomesh::cli
