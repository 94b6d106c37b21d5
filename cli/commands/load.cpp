// atomesh load: runs a RISC-V program on a board.
#include <cstdio>

#include "cli/command.hpp"
#include "flows/board/serial_load.hpp"
#include "sim/run/output_files.hpp"
#include "support/signals.hpp"
#include "tb/wrong.hpp"

namespace atomesh::cli {
namespace {

ExitCode load_program(const Arguments& arguments) {
  flows::board::LoadOptions options{.port = arguments.text("--port"),
                                    .arguments = arguments.all(kRest)};
  options.baud = arguments.number("--baud", 50, 100'000'000).value_or(options.baud);
  options.timeout = arguments.number("--timeout", 1, 86'400).value_or(options.timeout);
  options.arguments.insert(options.arguments.begin(), arguments.text("PROGRAM"));
  options.waiting = [] {
    if (support::interrupted()) throw support::Interrupted();
  };

  const std::optional<std::string> path = arguments.optional_text("--json");
  sim::OutputFiles outputs({}, std::nullopt);
  outputs.protect({arguments.text("PROGRAM"), "the program"});
  outputs.protect({options.port, "the serial port"});
  support::OutputFile* json = outputs.add("--json", path);

  support::catch_interrupt();
  const flows::board::BoardResult result = flows::board::load_and_run(options);
  std::fputs(flows::board::result_summary(result).c_str(),
             path && support::is_standard_output(*path) ? stderr : stdout);
  if (json) json->write(flows::board::result_json(result));
  if (!result.complaint.empty()) throw tb::Wrong(result.complaint);
  return ExitCode::Done;
}

const Registration kLoadCommand(
    {.name = "load",
     .summary = "Send a RISC-V program to a board, and show its output, exit status and counters",
     .parameters = {{.name = "PROGRAM", .help = "An ELF file from `atomesh cc --cpu vexriscv`"},
                    {.name = "--port",
                     .value = "DEVICE",
                     .help = "The board's serial port",
                     .required = true},
                    {.name = "--baud", .value = "N", .help = "The port's speed (115200)"},
                    {.name = "--timeout",
                     .value = "SECONDS",
                     .help = "How long the BIOS may take to answer (30). A program has no limit"},
                    {.name = "--json", .value = "FILE", .help = "Write the result"}},
     .rest = Rest::AfterDashes,
     .footer = R"(The program's arguments follow --. Examples:
  atomesh load counter.elf --port /dev/ttyUSB0
  atomesh load btree.elf --port /dev/pts/3 --json btree.json -- 1000)",
     .run = load_program});

}  // namespace
}  // namespace atomesh::cli
