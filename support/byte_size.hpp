// Sizes in bytes, as users type and read them.
#pragma once

#include <cstdint>
#include <string>

namespace atomesh::support {

inline constexpr std::uint32_t kKibi = 1U << 10;
inline constexpr std::uint32_t kMebi = 1U << 20;

/// "16K" or "2M" if that is exact, and else the plain number.
std::string size_text(std::uint64_t bytes);

}  // namespace atomesh::support
