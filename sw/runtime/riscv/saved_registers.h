// The registers that a call preserves, for assembly.
#pragma once

/// Applies `instruction`, which is sw or lw, to s0 to s11 and then ra, in 13 words from `base`.
#define FOR_SAVED_REGISTERS(instruction, base)                                        \
  ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11\n" instruction " s\\n, 4 * \\n(" base \
  ")\n"                                                                               \
  ".endr\n" instruction " ra, 48(" base ")\n"
