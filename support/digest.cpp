// Digests, by xxHash.
#include "support/digest.hpp"

#include <fmt/core.h>
#include <xxhash.h>

namespace atomesh::support {

std::string digest(std::string_view text) {
  const XXH128_hash_t hash = XXH3_128bits(text.data(), text.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

bool is_digest(std::string_view text) {
  return text.size() == 2 * sizeof(XXH128_hash_t) &&
         text.find_first_not_of("0123456789abcdef") == std::string_view::npos;
}

}  // namespace atomesh::support
