// Compression in the zlib format (RFC 1950).
#pragma once

#include <string>
#include <string_view>

namespace atomesh::support {

enum class Effort { Fast, Usual };

std::string deflated(std::string_view bytes, Effort effort = Effort::Usual);

/// Throws std::runtime_error if the bytes are damaged.
std::string inflated(std::string_view bytes);

}  // namespace atomesh::support
