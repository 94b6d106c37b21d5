// A line of a protocol file.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace atomesh::gen {

/// Its message begins with the file and line.
struct LineFault : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

struct SourceLine {
  std::string_view file;
  unsigned line = 0;

  /// "msi.protocol:12".
  [[nodiscard]] std::string text() const { return std::string(file) + ":" + std::to_string(line); }

  [[noreturn]] void refuse(const std::string& problem) const {
    throw LineFault(text() + ": " + problem);
  }
};

}  // namespace atomesh::gen
