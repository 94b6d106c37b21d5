#include "support/python.hpp"

#include <fmt/core.h>

#include "support/external_tools.hpp"
#include "support/tool_error.hpp"

namespace atomesh::support {
namespace {

// It prints nothing for a missing package. The working folder may hold anything, and is left out.
constexpr const char* kPrintPackageFolder = R"(import sys
del sys.path[0]
from importlib.util import find_spec
spec = find_spec(sys.argv[1])
if spec and spec.origin: print(spec.submodule_search_locations[0]))";

}  // namespace

std::string python_program() {
  const std::filesystem::path beside =
      std::filesystem::read_symlink("/proc/self/exe").parent_path() / "venv/bin/python";
  return tool_from_environment("ATOMESH_PYTHON", exists(beside) ? beside.c_str() : "python3");
}

std::filesystem::path python_package(const std::string& name) {
  const std::string python = python_program();
  const MemoryFile warnings;
  std::string folder = tool_output(
      {.command = {python, "-c", kPrintPackageFolder, name}, .errors = &warnings}, [] {});
  if (!folder.empty()) return folder;
  throw ToolError(fmt::format(
      "{} lacks the Python package {}; run scripts/install-fpga-tools, or pip install the folder "
      "share/atomesh/litex of an installed Atomesh. ATOMESH_PYTHON may name another Python",
      python, name));
}

std::filesystem::path vexriscv_verilog() {
  return python_package("pythondata_cpu_vexriscv") / "verilog/VexRiscv_Lite.v";
}

}  // namespace atomesh::support
