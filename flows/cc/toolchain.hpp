// Compiles C and C++ for a CPU: GCC's cross compiler, newlib, libstdc++, and
// Atomesh's runtime.
#pragma once

#include <filesystem>
#include <string_view>

#include "flows/cc/c_library.hpp"
#include "flows/cc/cross_tools.hpp"

namespace atomesh::flows::cc {

/// Throws ToolError if a tool is missing or fails.
class Toolchain {
 public:
  /// Builds newlib and the runtime into the model cache, unless they are there.
  explicit Toolchain(Progress progress = {}, const Target& target = sparc_target());

  /// GCC's command line for a user's `arguments`. If they have C++, this builds its library too.
  [[nodiscard]] Words command(std::string_view sync, const Words& arguments) const;

  /// The executable of one of the built-in programs, from the cache.
  [[nodiscard]] std::filesystem::path program(std::string_view name, std::string_view sync) const;

 private:
  CrossTools tools_;
  CLibrary c_library_;
};

}  // namespace atomesh::flows::cc
