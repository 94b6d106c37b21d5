// Gives a user's policy to a tool by itself, so that its mistakes are reported as bad input.
#pragma once

#include <atomic>
#include <string>

#include "gen/config/system.hpp"

namespace atomesh::sim {

/// Throws std::invalid_argument, with the user's file, the line and Verilator's message, if the
/// policy has an error, an undriven or undeclared signal, or a combinational loop. Does nothing for
/// a built-in policy.
void check_policy(const gen::System& system, const std::atomic<bool>* interrupt);

/// The same with Yosys, which accepts less of Verilog.
void check_policy_in_yosys(const gen::System& system, const std::string& yosys,
                           const std::atomic<bool>* interrupt);

}  // namespace atomesh::sim
