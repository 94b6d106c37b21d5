// atomesh synth: a system's area and Fmax on an FPGA, or a board's bitstream.
#include <algorithm>
#include <cstdio>
#include <stdexcept>

#include <fmt/core.h>

#include "cli/cluster_option.hpp"
#include "cli/command.hpp"
#include "cli/design_audit.hpp"
#include "cli/progress_line.hpp"
#include "flows/synth/synth_report.hpp"
#include "gen/emit/package.hpp"
#include "gen/output/design_folder.hpp"
#include "sim/run/output_files.hpp"
#include "support/signals.hpp"
#include "tb/wrong.hpp"

namespace atomesh::cli {
namespace {

constexpr const char* kWorkFolder = "-o,--output";
constexpr unsigned kBoardClockStep = 5;
constexpr unsigned kClusterMhz = 50;

template <typename Named>
std::vector<std::string> names_in(const std::vector<Named>& all) {
  std::vector<std::string> names;
  names.reserve(all.size());
  for (const Named& one : all) names.push_back(one.name);
  return names;
}

/// The parser has checked the name.
template <typename Named>
Named named_in(const std::vector<Named>& all, const std::string& name) {
  return *std::find_if(all.begin(), all.end(), [&](const Named& one) { return one.name == name; });
}

flows::synth::FlowOptions flow_options(const Arguments& arguments) {
  const bool for_board = arguments.has("--board");
  if (for_board == arguments.has("--target")) {
    throw std::invalid_argument("give either --target or --board; see atomesh synth --help");
  }
  const bool with_cpus = arguments.has("--cpu");
  if (with_cpus && !for_board) throw std::invalid_argument("--cpu: needs --board, for the DRAM");
  flows::synth::FlowOptions options{.place = !arguments.has("--no-place"),
                                    .seed = arguments.number("--seed", 1, 1'000'000).value_or(1),
                                    .folder = arguments.optional_text(kWorkFolder)};
  flows::synth::Synthesis& synthesis = options.synthesis;
  if (for_board) synthesis.board = flows::board::board_named(arguments.text("--board"));
  synthesis.with_cpus = with_cpus;
  synthesis.system = with_cpus && synthesis.board
                         ? cluster_system(arguments, *synthesis.board, synthesis.board->dram_bytes)
                         : arguments.system();
  if (const auto design = arguments.rtl()) {
    if (for_board && !with_cpus)
      synthesis.system.rtl = gen::read_design(*design, gen::BoardFiles::Read).rtl;
  } else if (const auto& config = arguments.config_file()) {
    require_unedited_design(*config, {for_board && !with_cpus ? "board/" : "units/"});
  }
  synthesis.clock_mhz =
      static_cast<unsigned>(arguments.number("--clock-mhz", 10, for_board ? 100 : 1000)
                                .value_or(with_cpus ? kClusterMhz : synthesis.clock_mhz));
  if (!synthesis.board) {
    synthesis.target = named_in(flows::synth::targets(), arguments.text("--target"));
    return options;
  }

  const flows::board::Board& board = *synthesis.board;
  if (synthesis.clock_mhz % kBoardClockStep != 0) {
    throw std::invalid_argument(fmt::format("--clock-mhz {}: a board's clock is a multiple of {}",
                                            synthesis.clock_mhz, kBoardClockStep));
  }
  if (!with_cpus && !gen::has_self_test(synthesis.system)) {
    throw std::invalid_argument(fmt::format(
        "--board {}: the self-test connects only core ports, and this system has others; allowed: "
        "--target {}",
        board.name, board.target));
  }
  synthesis.target = named_in(flows::synth::targets(), board.target);
  if (!options.folder) options.folder = "atomesh-" + board.name;
  return options;
}

ExitCode synthesize(const Arguments& arguments) {
  flows::synth::FlowOptions options = flow_options(arguments);
  const flows::synth::Synthesis& synthesis = options.synthesis;
  const std::optional<std::string> path = arguments.optional_text("--json");
  sim::OutputFiles outputs(synthesis.system, arguments.config_file());
  support::OutputFile* json = outputs.add("--json", path);
  std::FILE* screen = path && support::is_standard_output(*path) ? stderr : stdout;

  ProgressLine line;
  options.progress = [&](std::string_view text) { line.show(text); };
  options.interrupt = &support::catch_interrupt();
  const flows::synth::FlowResult result = flows::synth::run_flow(options);
  line.clear();

  std::fputs(flows::synth::flow_summary(synthesis, result).c_str(), screen);
  if (json) json->write(flows::synth::flow_json(synthesis, result));
  if (result.interrupted) return ExitCode::Interrupted;
  if (!synthesis.board || !options.folder) return ExitCode::Done;

  if (!result.misfit.empty()) throw tb::Wrong("no bitstream: the design does not fit the board");
  if (result.fmax_mhz && !result.bitstream) {
    throw tb::Wrong(fmt::format("no bitstream: the design misses {} MHz; lower --clock-mhz",
                                synthesis.clock_mhz));
  }
  if (result.lacks_vivado) {
    fmt::print(screen,
               "There is no bitstream yet, as vivado is not on the PATH. In {}, run:\n"
               "  vivado -mode batch -source board/{}.tcl -tclargs {}\n",
               options.folder->string(), synthesis.board->name, synthesis.clock_mhz);
  }
  if (synthesis.with_cpus && synthesis.target.nextpnr.empty()) {
    fmt::print(screen, "For the bitstream, run in {}:\n  vivado -mode batch -source soc.tcl\n",
               (*options.folder / synthesis.folder() / "gateware").string());
  }
  return ExitCode::Done;
}

const Registration kSynthCommand(
    {.name = "synth",
     .summary = "Report a system's area and Fmax on an FPGA, or build it for a board",
     .takes_system = true,
     .parameters =
         {{.name = "--target",
           .value = "FAMILY",
           .help = "xc7, ecp5 or ice40",
           .choices = names_in(flows::synth::targets())},
          {.name = "--board",
           .value = "NAME",
           .help = "ulx3s or arty-a7",
           .choices = flows::board::board_names()},
          cpu_parameter("build the board with these CPUs and its DRAM, not the self-test"),
          {.name = "--no-place", .help = "Stop after synthesis: no Fmax, and no bitstream"},
          {.name = "--clock-mhz",
           .value = "N",
           .help = "The clock to aim for, and a board's clock (60; 50 with --cpu)"},
          {.name = "--seed", .value = "N", .help = "Seed of nextpnr's placement (1)"},
          {.name = "--json", .value = "FILE", .help = "Write the result"},
          rtl_parameter(),
          {.name = kWorkFolder,
           .value = "DIR",
           .help = "Keep the design here, with the tools' files under synth/ (for a board: "
                   "atomesh-NAME)"}},
     .footer = R"(Examples:
  atomesh synth --preset fpga --target xc7 --json area.json
  atomesh synth --preset fpga --board ulx3s -o design
  atomesh synth --board ulx3s --cpu vexriscv -o soc)",
     .run = synthesize});

}  // namespace
}  // namespace atomesh::cli
