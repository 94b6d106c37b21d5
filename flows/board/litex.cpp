#include "flows/board/litex.hpp"

#include <stdexcept>

#include <fmt/core.h>

#include "support/external_tools.hpp"
#include "support/python.hpp"
#include "support/read_file.hpp"
#include "support/staged_files.hpp"
#include "support/tool_error.hpp"

namespace atomesh::flows::board {

std::vector<std::string> litex_command(const std::filesystem::path& folder,
                                       std::string_view module) {
  for (const char* package : {"litex", "migen", "serial"}) support::python_package(package);
  support::StagedFiles staging;
  for (const auto& [name, text] : litex_files()) {
    if (support::text_of_file(folder / name) != text) staging.add(folder / name, text);
  }
  staging.commit();
  return {support::python_program(), "-B", "-m", fmt::format("atomesh_litex.{}", module)};
}

std::vector<std::filesystem::path> require_litex_tools() {
  std::vector<std::filesystem::path> files;
  for (const char* package : {"litex", "migen", "litedram", "liteeth", "litex_boards", "mesonbuild",
                              "pythondata_software_compiler_rt", "pythondata_software_picolibc"}) {
    files.push_back(support::python_package(package) / "__init__.py");
  }
  files.push_back(support::vexriscv_verilog());
  constexpr std::string_view kJob = "LiteX's BIOS";
  files.push_back(support::find_tool(kJob, "make", "make"));
  files.push_back(support::find_tool(kJob, "ninja", "ninja-build"));
  files.push_back(support::find_tool(kJob, "riscv64-unknown-elf-gcc", "gcc-riscv64-unknown-elf"));
  return files;
}

void write_soc(const SocOptions& options, const std::function<void()>& waiting) {
  const std::filesystem::path output = absolute(options.output).lexically_normal();
  if (output.string().find_first_of(" \t\n#$:'\"") != std::string::npos) {
    throw std::invalid_argument(
        fmt::format("{}: LiteX's makefiles cannot build in a path with a space, a quote, #, $ or :",
                    output.string()));
  }
  std::vector<std::string> command = litex_command(output, "soc");
  command.insert(command.end(), {options.board, absolute(options.design), output});
  if (options.mhz) command.insert(command.end(), {"--mhz", std::to_string(*options.mhz)});
  try {
    support::run_tool(command, output, "litex.log", waiting);
  } catch (const support::ToolError&) {
    throw support::ToolError(
        fmt::format("LiteX failed; its log is {}", (output / "litex.log").string()));
  }
}

}  // namespace atomesh::flows::board
