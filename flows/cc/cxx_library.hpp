// Builds libstdc++ and the unwinder from GCC's source, and says how a program uses them.
#pragma once

#include <filesystem>

#include "flows/cc/c_library.hpp"

namespace atomesh::flows::cc {

/// What C++ adds to GCC's command line, in this order. All are empty for C.
struct CxxFlags {
  Words compile;
  Words layout;  ///< Goes before the C library's.
  Words before_inputs;
  Words archives;
};

/// Builds the library into the cache, unless it is there.
CxxFlags cached_cxx_library(const CrossTools& tools, const CLibrary& c_library);

}  // namespace atomesh::flows::cc
