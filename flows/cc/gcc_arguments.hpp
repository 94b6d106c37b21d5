// Reads what a user's arguments ask of GCC.
#pragma once

#include "flows/cc/cross_tools.hpp"

namespace atomesh::flows::cc {

struct GccJob {
  bool links = false;
  bool links_libraries = false;  ///< It has no -nostdlib.
  bool has_cxx = false;  ///< It compiles C++, or links something that calls the C++ library.
};

GccJob job_of(const CrossTools& tools, const Words& arguments);

}  // namespace atomesh::flows::cc
