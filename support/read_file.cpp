// Reads in blocks and never asks for the size, so that a pipe works too.
#include "support/read_file.hpp"

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <stdexcept>

#include <fmt/core.h>

#include "support/byte_size.hpp"

namespace atomesh::support {

std::string read_file(const std::filesystem::path& path, std::size_t most_bytes) {
  std::ifstream file(path, std::ios::binary);
  std::string text;
  std::array<char, 16 * kKibi> block{};
  while (file) {
    file.read(block.data(), block.size());
    text.append(block.data(), static_cast<std::size_t>(file.gcount()));
    if (text.size() > most_bytes) {
      throw std::invalid_argument(fmt::format("{}: the file is too large; allowed: up to {}",
                                              path.string(), size_text(most_bytes)));
    }
  }
  if (!file.eof()) {
    throw std::invalid_argument(
        fmt::format("{}: cannot read the file: {}", path.string(), std::strerror(errno)));
  }
  return text;
}

std::optional<std::string> text_of_file(const std::filesystem::path& path) try {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return std::nullopt;
  return read_file(path, std::string::npos);
} catch (const std::invalid_argument&) {
  return std::nullopt;
}

}  // namespace atomesh::support
