// Compression in the zlib format (RFC 1950).
#pragma once

#include <string>
#include <string_view>

namespace atomesh::support {

std::string deflated(std::string_view bytes);

/// Throws std::runtime_error if the bytes are damaged.
std::string inflated(std::string_view bytes);

}  // namespace atomesh::support
