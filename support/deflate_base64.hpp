// Compresses data for embedding in a text file.
#pragma once

#include <string>
#include <string_view>

namespace atomesh::support {

/// The zlib format (RFC 1950) in base64 (RFC 4648). A browser decodes it with atob() and
/// DecompressionStream('deflate').
std::string deflate_base64(std::string_view bytes);

}  // namespace atomesh::support
