// atomesh board: a whole board in Verilator, with its serial port on a pseudo-terminal.
#include "cli/cluster_option.hpp"
#include "cli/command.hpp"
#include "cli/design_audit.hpp"
#include "cli/progress_line.hpp"
#include "flows/board/board_model.hpp"
#include "support/byte_size.hpp"
#include "support/signals.hpp"

namespace atomesh::cli {
namespace {

/// Each boot clears the directories, which takes a model about a second for every 1M.
constexpr std::uint32_t kModelDram = 4 * support::kMebi;

ExitCode run_board(const Arguments& arguments) {
  const flows::board::Board& board =
      flows::board::board_named(arguments.optional_text("--board").value_or("ulx3s"));
  const gen::System system = cluster_system(arguments, board, kModelDram);
  if (const auto& config = arguments.config_file()) require_unedited_design(*config);

  support::catch_interrupt();
  const auto stop_if_interrupted = [] {
    if (support::interrupted()) throw support::Interrupted();
  };
  ProgressLine line;
  const auto model = flows::board::board_model(board.name, system, [&](std::string_view text) {
    stop_if_interrupted();
    line.show(text);
  });
  line.clear();
  flows::board::run_board_model(model, stop_if_interrupted);
}

const Registration kBoardCommand(
    {.name = "board",
     .summary = "Simulate a board with CPUs, DRAM and a serial port, for `load`",
     .takes_system = true,
     .parameters = {cpu_parameter("the board's CPUs", true),
                    {.name = "--board",
                     .value = "NAME",
                     .help = "Whose DRAM to model: ulx3s, the default, or arty-a7. It uses 4M of "
                             "that, or --dram-size",
                     .choices = flows::board::board_names()}},
     .footer = R"(Examples:
  atomesh board --cpu vexriscv
  atomesh board --cpu vexriscv --cores 2 --protocol lazy)",
     .run = run_board});

}  // namespace
}  // namespace atomesh::cli
