// The boards that Atomesh builds for.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace atomesh::flows::board {

struct Board {
  std::string name;
  std::string target;  ///< The FPGA's family.
  std::string top;     ///< Of the self-test.
  std::uint32_t dram_bytes;
  unsigned bank_mshrs;  ///< The default of a cluster on it.
};

const std::vector<Board>& boards();
std::vector<std::string> board_names();

/// The name must be one of those.
const Board& board_named(const std::string& name);

}  // namespace atomesh::flows::board
