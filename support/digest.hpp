// A fingerprint of a text, to detect whether it has changed. It is not cryptographic.
#pragma once

#include <string>
#include <string_view>

namespace atomesh::support {

/// XXH3's 128 bits as 32 hexadecimal digits: what `xxh128sum` prints.
std::string digest(std::string_view text);

/// Whether `text` has the form of a digest.
bool is_digest(std::string_view text);

}  // namespace atomesh::support
