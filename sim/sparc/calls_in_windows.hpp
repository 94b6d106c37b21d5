// A processor's calls in progress.
#pragma once

#include <vector>

#include "sim/sparc/isa/alu.hpp"
#include "sim/sparc/isa/registers.hpp"

namespace atomesh::sim::sparc {

/// The addresses of their call instructions, from the innermost on, as far as the register windows
/// hold them. Older ones are on the stack, which only the RTL could read.
inline std::vector<Address> calls_in_windows(const Registers& registers) {
  constexpr unsigned kReturnAddress = 31;
  std::vector<Address> calls{registers.r[kReturnAddress]};
  for (unsigned age = 1; age < kWindows; ++age) {
    const unsigned window = (registers.cwp + age) % kWindows;
    if (bits(registers.wim, window, window) != 0) break;
    calls.push_back(registers.windows.at(window).back());
  }
  return calls;
}

}  // namespace atomesh::sim::sparc
