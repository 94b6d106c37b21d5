// Builds Atomesh's runtime on newlib, and says how a program links the two.
#pragma once

#include <filesystem>

#include "flows/cc/cross_tools.hpp"

namespace atomesh::flows::cc {

struct CLibrary {
  std::filesystem::path newlib;
  std::filesystem::path runtime;  ///< A copy of sw/runtime, and what was compiled from it.

  /// GCC, for code that uses the library.
  [[nodiscard]] Words compiler(const CrossTools& tools) const;

  /// For any link, even one without the library: the memory's layout, and where archives are.
  [[nodiscard]] Words layout() const;

  /// The library itself goes before and after the program's inputs.
  [[nodiscard]] Words before_inputs() const;
  [[nodiscard]] static Words after_inputs(const Target& target, const Words& more_archives = {});
};

CLibrary cached_c_library(const CrossTools& tools);

/// The flag that has calls of each NAME go to __wrap_NAME.
std::string wrap_flag(const Words& functions);

}  // namespace atomesh::flows::cc
