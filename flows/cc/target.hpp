// What the toolchain has to know about an instruction set.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace atomesh::flows::cc {

using Words = std::vector<std::string>;

struct Target {
  std::string_view name;       ///< For messages.
  std::string_view triple;     ///< The prefix of the cross tools, and the suffix of their packages.
  std::string_view host;       ///< For the libraries' configure scripts.
  std::string_view emulation;  ///< The linker's.
  std::string_view script;     ///< The linker script, in sw/runtime.
  Words machine;               ///< GCC's flags for all code.
  Words program_flags;         ///< More flags for programs, but not for the libraries.
};

/// The harness's cores.
const Target& sparc_target();

}  // namespace atomesh::flows::cc
