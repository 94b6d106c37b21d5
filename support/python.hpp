// Finds the Python that has Atomesh's Python dependencies, and its packages.
#pragma once

#include <filesystem>
#include <string>

namespace atomesh::support {

/// ATOMESH_PYTHON, or else the one in the venv/ beside this program, or else python3.
std::string python_program();

/// The folder of a package, by the name that `import` takes. Throws ToolError if it is missing.
std::filesystem::path python_package(const std::string& name);

/// The Verilog of the cluster's CPU. Throws as python_package().
std::filesystem::path vexriscv_verilog();

}  // namespace atomesh::support
