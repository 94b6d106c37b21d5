// How a program ended on a board, and what the cores' counters held then.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

namespace atomesh::flows::board {

/// The 32 counts of atomesh_counters, and then the interrupts that ended in a reset.
using CoreCounts = std::array<std::uint64_t, 33>;

struct BoardResult {
  nlohmann::ordered_json system;
  std::uint64_t hertz = 0;
  std::vector<std::string> arguments;  ///< The first is the program's file.
  int exit_status = 0;
  std::string complaint;  ///< Empty if the program passed.
  std::vector<CoreCounts> cores;
};

std::string result_summary(const BoardResult& result);
std::string result_json(const BoardResult& result);

}  // namespace atomesh::flows::board
