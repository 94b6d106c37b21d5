// Runs the Python package of litex/, which the build compiles in.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace atomesh::flows::board {

/// The package's files, by their paths from litex/.
const std::map<std::string_view, std::string_view>& litex_files();

/// Writes the package into `folder`, and returns the command that runs one of its modules there.
/// Throws ToolError if LiteX is missing.
std::vector<std::string> litex_command(const std::filesystem::path& folder,
                                       std::string_view module);

/// The packages and tools that write_soc() builds with. Throws ToolError for the first that is
/// missing.
std::vector<std::filesystem::path> require_litex_tools();

struct SocOptions {
  std::string board;
  std::optional<unsigned> mhz;   ///< Without a clock, the board is a model for Verilator.
  std::filesystem::path design;  ///< A folder with what gen::generate_cluster() gives.
  std::filesystem::path output;
};

/// Has LiteX build the BIOS, and write gateware/soc.v and the board's project under the output
/// folder. `waiting` is polled, and may throw. Throws ToolError, which names litex.log there.
void write_soc(const SocOptions& options, const std::function<void()>& waiting);

}  // namespace atomesh::flows::board
