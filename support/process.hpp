// Runs another program, and can end it together with all of its child processes.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <variant>
#include <vector>

#include "support/memory_file.hpp"

namespace atomesh::support {

struct Launch {
  std::vector<std::string> command;  ///< The first word is a path, or a name on the PATH.
  std::filesystem::path folder;      ///< The working folder, if not the current one.
  /// Receives standard output; a path is relative to `folder`. Standard input is then /dev/null,
  /// and standard error goes here too. Without an output, all three streams are this process's.
  std::variant<std::monostate, std::filesystem::path, const MemoryFile*> output;
  const MemoryFile* errors = nullptr;  ///< Receives standard error instead.
  const MemoryFile* input = nullptr;   ///< Standard input instead, read from its start.
  /// Environment entries that start with one of these prefixes are not passed on.
  std::vector<std::string> hidden;
};

/// Returns the status as waitpid() does, or throws ToolError if the program cannot be started.
/// `waiting` is polled while the program runs. If it throws, the program and all of its child
/// processes are ended before the exception is passed on.
int run_process(const Launch& launch, const std::function<void()>& waiting);

}  // namespace atomesh::support
