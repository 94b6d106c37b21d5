// The floating-point unit: IEEE 754 single and double precision, with every rounding mode and flag.
#pragma once

#include "sim/sparc/isa/registers.hpp"

namespace atomesh::sim::sparc {

/// The bits of the FSR that a program can load.
inline constexpr Word kWritableFsr = 0xcfc00fff;

/// An FPop1 or FPop2. Throws Fault for quad precision, and for an exception whose trap is enabled.
void operate(FloatRegisters& fpu, Word instruction);

/// Whether an FBfcc's condition holds.
bool float_holds(Word condition, Word fsr);

}  // namespace atomesh::sim::sparc
