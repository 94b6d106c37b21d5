// Core 0 runs the BIOS as any VexRiscv does. The other cores stay in reset.
#include <vexriscv/crt0.S>
