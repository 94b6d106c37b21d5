// Lays a program out in a system's memory, for a simulation or for a board.
#pragma once

#include <string>
#include <vector>

#include "gen/config/system.hpp"
#include "sim/program/executable.hpp"
#include "sim/program/process_memory.hpp"

namespace atomesh::sim {

/// Throws std::invalid_argument unless the system can run the program of this name.
void check_fit(const Executable& executable, const std::string& name, const gen::System& system);

// The system must have passed check_fit().

/// The program's segments, and machine.h's boot block with the arguments, of which the first is the
/// program's name. `console` is the address of a board's UART.
Memory initial_memory(const Executable& executable, const gen::System& system,
                      const std::vector<std::string>& arguments, Address console = 0);

/// `dynamic` starts with the boot block, and `stack` is the core's first.
Bounds bounds_of(const Executable& executable, const gen::System& system, tb::CoreId core);

/// The program's name for a span of the design's addresses: its variables, "heap", or "stack of
/// core 3".
std::string names_in(const Executable& executable, const gen::System& system, Span span);

}  // namespace atomesh::sim
