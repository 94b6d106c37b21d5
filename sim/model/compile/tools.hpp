// The external tools that build a model: Verilator and a C++ compiler.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

namespace atomesh::sim {

struct Tools {
  /// Looks for verilator, and for $CXX or c++, on the PATH. Throws ToolError if one is missing.
  Tools();

  /// Asks Verilator for its version, and throws ToolError if that is too old.
  void require_recent(const std::function<void()>& waiting) const;

  std::filesystem::path verilator;
  std::filesystem::path compiler;

  /// A cache key that changes when either tool does. Computing it starts no process.
  std::string identity;
};

}  // namespace atomesh::sim
