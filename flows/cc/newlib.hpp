// Builds newlib, the C library.
#pragma once

#include <filesystem>

#include "flows/cc/cross_tools.hpp"

namespace atomesh::flows::cc {

/// Its folder in the cache, with `include` and `lib`.
std::filesystem::path cached_newlib(const CrossTools& tools);

}  // namespace atomesh::flows::cc
