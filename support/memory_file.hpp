// An anonymous file in memory, which carries data between a parent and a child process.
#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace atomesh::support {

/// Unlike a pipe, it never blocks the writer.
class MemoryFile {
 public:
  /// Throws std::system_error.
  MemoryFile();

  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }

  [[nodiscard]] bool write(std::string_view text) const;

  /// The contents, or only their last `most` bytes.
  [[nodiscard]] std::string text(std::size_t most = std::string::npos) const;

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

}  // namespace atomesh::support
