// Runs another program, and can end it together with all that it has started.
#pragma once

#include <filesystem>
#include <functional>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include "support/memory_file.hpp"

namespace atomesh::support {

struct Launch {
  std::vector<std::string> command;  ///< The first word is the program's path.
  std::filesystem::path folder;      ///< Where it runs, if not in the current folder.
  /// Takes both its output and its errors; a path starts at `folder`. It then has no input.
  /// Otherwise it shares all three streams with this process.
  std::variant<std::monostate, std::filesystem::path, const MemoryFile*> output;
  /// It does not get the entries of the environment that start with one of these.
  std::vector<std::string> hidden;
};

struct CannotStart : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Gives the status as waitpid() does. `waiting` is called now and then. If that throws, the
/// program and all its children are ended first.
int run_process(const Launch& launch, const std::function<void()>& waiting);

}  // namespace atomesh::support
