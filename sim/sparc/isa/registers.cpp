#include "sim/sparc/isa/registers.hpp"

#include <algorithm>
#include <bit>

namespace atomesh::sim::sparc {

// A window's outs are the ins of the next lower one.
void Registers::switch_window(unsigned window) {
  const auto outs = [&] { return windows[(cwp + kWindows - 1) % kWindows].begin() + 8; };
  std::copy_n(r.begin() + kLocals, 16, windows[cwp].begin());
  std::copy_n(r.begin() + kOuts, 8, outs());
  cwp = window;
  std::copy_n(windows[cwp].begin(), 16, r.begin() + kLocals);
  std::copy_n(outs(), 8, r.begin() + kOuts);
}

std::uint64_t Registers::digest() const {
  std::uint64_t sum = std::uint64_t{pc} << 32 | (npc ^ y ^ fpu.fsr << 8 ^ icc << 4 ^ cwp);
  for (unsigned index = 0; index < r.size(); ++index) {
    sum =
        (std::rotl(sum, 29) ^ (std::uint64_t{fpu.f[index]} << 32 | r[index])) * 0x9e3779b97f4a7c15;
  }
  return sum;
}

}  // namespace atomesh::sim::sparc
