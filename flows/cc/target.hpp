// What the toolchain has to know about a CPU.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace atomesh::flows::cc {

using Words = std::vector<std::string>;

struct Target {
  std::string_view cpu;        ///< The value of `--cpu`.
  std::string_view name;       ///< For messages.
  std::string_view triple;     ///< The prefix of the cross tools, and the suffix of their packages.
  std::string_view host;       ///< For the libraries' configure scripts.
  std::string_view emulation;  ///< The linker's.
  Words folders;               ///< Those of sw/runtime that are only for this CPU.
  std::string_view specs;      ///< GCC's spec file in sw/runtime, if any. Others may lie beside it.
  Words machine;               ///< GCC's flags for all code.
  Words program_flags;         ///< More flags for programs, but not for the libraries.
  Words archives;              ///< The compiler's own that programs link.
  Words unwind_flags;          ///< Make the linker index the unwind tables, if it can.
};

/// The harness's cores.
const Target& sparc_target();

/// The values of `--cpu`.
std::vector<std::string_view> cpu_names();

/// Throws std::invalid_argument for a name that is not one of those.
const Target& target_of(std::string_view cpu);

/// Whether this file of sw/runtime is only for another CPU.
bool is_for_other_cpu(std::string_view file, const Target& target);

}  // namespace atomesh::flows::cc
