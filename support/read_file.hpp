// Reads a whole file.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>

namespace atomesh::support {

/// Throws std::invalid_argument if the file cannot be read, or as soon as it exceeds `most_bytes`.
std::string read_file(const std::filesystem::path& path, std::size_t most_bytes);

/// The contents of a readable regular file, or else nothing. Never blocks on a pipe.
std::optional<std::string> text_of_file(const std::filesystem::path& path);

}  // namespace atomesh::support
