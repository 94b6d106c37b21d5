#include "support/byte_size.hpp"

#include <fmt/core.h>

namespace atomesh::support {

std::string size_text(std::uint64_t bytes) {
  if (bytes == 0 || bytes % kKibi != 0) return std::to_string(bytes);
  return bytes % kMebi == 0 ? fmt::format("{}M", bytes / kMebi) : fmt::format("{}K", bytes / kKibi);
}

}  // namespace atomesh::support
