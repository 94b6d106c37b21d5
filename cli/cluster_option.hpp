// The flag --cpu, and the system of a cluster.
#pragma once

#include <cstdint>
#include <string>

#include "cli/command.hpp"
#include "flows/board/boards.hpp"

namespace atomesh::cli {

Parameter cpu_parameter(const std::string& help, bool required = false);

/// The user's settings over the cluster's defaults.
gen::System cluster_system(const Arguments& arguments);

/// Likewise for a board, of whose DRAM it uses `default_dram` bytes unless the user says otherwise.
gen::System cluster_system(const Arguments& arguments, const flows::board::Board& board,
                           std::uint32_t default_dram);

}  // namespace atomesh::cli
