#include "support/memory_file.hpp"

#include <algorithm>
#include <cerrno>
#include <system_error>

#include <sys/mman.h>
#include <unistd.h>

namespace atomesh::support {

MemoryFile::MemoryFile() : file_(fdopen(memfd_create("atomesh", MFD_CLOEXEC), "w+"), &std::fclose) {
  if (!file_) {
    throw std::system_error(errno, std::generic_category(), "cannot keep a process's output");
  }
}

bool MemoryFile::write(std::string_view text) const {
  return std::fwrite(text.data(), 1, text.size(), file_.get()) == text.size() &&
         std::fflush(file_.get()) == 0;
}

std::string MemoryFile::text(std::size_t most) const {
  const auto size = static_cast<std::size_t>(lseek(descriptor(), 0, SEEK_END));
  std::string bytes(std::min(size, most), '\0');
  const ssize_t got =
      pread(descriptor(), bytes.data(), bytes.size(), static_cast<off_t>(size - bytes.size()));
  return got == std::ssize(bytes) ? bytes : "";
}

}  // namespace atomesh::support
