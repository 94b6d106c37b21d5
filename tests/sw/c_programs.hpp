// Compiles the C files of these tests, and runs programs, as a user would.
#pragma once

#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "tests/support/run_command.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {

using Words = std::vector<std::string>;

inline const Words kModes{"fast-forward=off", "fast-forward=on"};

struct ProgramRun : Finished {
  nlohmann::json result;
  std::string printed;  ///< By the program, on standard output.
};

struct CPrograms {
  static std::string source(const std::string& name);

  /// Makes NAME.elf.
  void compile(const std::string& name, const Words& flags = {"-O2"}) const;

  /// `atomesh run`, with these arguments.
  [[nodiscard]] ProgramRun run(Words words) const;

  /// The same, for a run that must pass.
  [[nodiscard]] ProgramRun passes(const Words& words) const;

  TempFolder folder;
};

inline bool has(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace atomesh::test
