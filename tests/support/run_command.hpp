// Runs a program as a user would, and keeps what it printed.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace atomesh::test {

struct Finished {
  int status = 0;  ///< As a shell reports it: 127 if not found, 128 + N if ended by signal N.
  std::string out;
  std::string err;
};

/// Runs `command[0]`, looked up in PATH, in `folder` and with no input. No shell is involved.
Finished run_process(const std::vector<std::string>& command,
                     const std::filesystem::path& folder = ".");

/// The path of the atomesh program of this build. A test that needs it says PROGRAM in its
/// atomesh_test().
std::string atomesh_program();

Finished run_atomesh(std::vector<std::string> arguments, const std::filesystem::path& folder = ".");

}  // namespace atomesh::test
