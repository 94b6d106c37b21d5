#include "flows/board/board_model.hpp"

#include <fmt/core.h>

#include "flows/board/litex.hpp"
#include "gen/config/describe.hpp"
#include "gen/emit/cluster.hpp"
#include "gen/output/output.hpp"
#include "sim/model/cache.hpp"
#include "support/digest.hpp"
#include "support/external_tools.hpp"
#include "support/python.hpp"
#include "support/tool_error.hpp"
#include "support/work_folder.hpp"

namespace atomesh::flows::board {
namespace {

constexpr const char* kModelProgram = "board";

std::vector<std::string> verilator_command(const std::filesystem::path& verilator,
                                           const std::filesystem::path& work) {
  // LiteX's and VexRiscv's Verilog has many warnings. Ours is linted elsewhere.
  return {verilator,
          "--cc",
          "--exe",
          "--build",
          "-j",
          std::to_string(support::usable_processors()),
          "-O3",
          "--x-assign",
          "fast",
          "--x-initial",
          "0",
          "-Wno-fatal",
          "-Wno-lint",
          "-Wno-style",
          "--no-timing",
          "-MAKEFLAGS",
          "OPT_FAST=-O1 OPT_SLOW=-O0",
          "-LDFLAGS",
          "-lutil",
          "--top-module",
          "soc",
          "-o",
          kModelProgram,
          "-Irtl",
          "-f",
          "cluster/cluster.f",
          support::vexriscv_verilog(),
          "soc/gateware/soc.v",
          work / "soc/atomesh_litex/model_main.cc"};
}

}  // namespace

std::filesystem::path board_model(const std::string& board, const gen::System& system,
                                  const std::function<void(std::string_view)>& progress) {
  namespace fs = std::filesystem;
  std::string litex_tools;
  for (const auto& file : require_litex_tools()) litex_tools += support::file_stamp(file);
  const fs::path verilator = support::find_tool("a board's model", "verilator", "verilator");
  const gen::Files design = gen::generate_cluster(system);

  std::string inputs = board + gen::to_toml(system) + support::file_stamp(verilator) + litex_tools;
  for (const auto& file : design) inputs += file.second;
  for (const auto& file : litex_files()) inputs += file.second;

  // It builds in a temporary folder, as the cache's path may have a space.
  const auto build = [&](const fs::path& folder) {
    support::WorkFolder work("board");
    try {
      gen::write_design(work.path(), system, design);
      write_soc({.board = board, .design = work.path(), .output = work / "soc"},
                [&] { progress("Building LiteX's SoC and BIOS, once"); });
      support::run_tool(verilator_command(verilator, work.path()), work.path(), "verilator.log",
                        [&] { progress("Compiling the board's model, once"); });
    } catch (const support::ToolError&) {
      work.keep();
      throw;
    }
    fs::copy(work / "obj_dir" / kModelProgram, folder);
    for (const auto& file : fs::directory_iterator(work / "soc/gateware")) {
      if (file.path().extension() == ".init") fs::copy(file, folder);
    }
  };

  return sim::Cache().use_or_fill(support::digest(inputs), "the model of board " + board, build,
                                  [&] { progress("Waiting for the board's model"); });
}

void run_board_model(const std::filesystem::path& folder, const std::function<void()>& waiting) {
  support::run_process({.command = {folder / kModelProgram}, .folder = folder}, waiting);
  throw support::ToolError("the board's model has stopped");
}

}  // namespace atomesh::flows::board
