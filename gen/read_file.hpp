// Reads a whole file that the user has named.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

namespace atomesh::gen {

/// Throws std::invalid_argument if the file cannot be read, or as soon as it exceeds `most_bytes`.
std::string read_file(const std::filesystem::path& path, std::size_t most_bytes);

}  // namespace atomesh::gen
