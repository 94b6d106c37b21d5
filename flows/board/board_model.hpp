// A whole board in Verilator: the cluster, LiteX's SoC and BIOS, and LiteDRAM's memory model.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "gen/config/system.hpp"

namespace atomesh::flows::board {

/// Compiles the model of a board with this system, unless the cache has it, and returns its folder.
/// `progress` is called often meanwhile, and may throw. Throws ToolError if a tool is missing or
/// fails.
std::filesystem::path board_model(const std::string& board, const gen::System& system,
                                  const std::function<void(std::string_view)>& progress);

/// Prints the name of the serial port, and runs until `waiting` throws. Throws ToolError if the
/// model ends by itself.
[[noreturn]] void run_board_model(const std::filesystem::path& folder,
                                  const std::function<void()>& waiting);

}  // namespace atomesh::flows::board
