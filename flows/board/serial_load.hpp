// Runs a program on a board, through the serial boot of LiteX's BIOS.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "flows/board/board_result.hpp"

namespace atomesh::flows::board {

struct LoadOptions {
  std::string port;
  std::uint64_t baud = 115200;
  std::uint64_t timeout = 30;          ///< Seconds, for each answer of the BIOS.
  std::vector<std::string> arguments;  ///< The first is the program's file.
  std::function<void()> waiting;       ///< Polled, and may throw.
};

/// The program has this process's standard streams. Throws std::invalid_argument for a program that
/// the board cannot run, and ToolError if the board does not answer.
BoardResult load_and_run(const LoadOptions& options);

}  // namespace atomesh::flows::board
