// A file with no name, which a child process writes and its parent reads.
#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace atomesh::support {

/// Unlike a pipe, it never fills.
class MemoryFile {
 public:
  /// Throws std::system_error.
  MemoryFile();

  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }

  [[nodiscard]] bool write(std::string_view text) const;

  /// What it holds, or only the last `most` bytes of that.
  [[nodiscard]] std::string text(std::size_t most = std::string::npos) const;

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

}  // namespace atomesh::support
