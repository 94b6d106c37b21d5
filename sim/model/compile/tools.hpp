// The outside tools that build a model, and running them.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/process.hpp"

namespace atomesh::sim {

unsigned usable_processors();

/// The program of this name, as a shell would find it.
std::optional<std::filesystem::path> find_on_path(const std::string& name);

/// The same, or else a ToolError which says that `job` needs it, and names its Debian package.
std::filesystem::path find_tool(std::string_view job, const std::string& name,
                                std::string_view package);

/// The name in this environment variable, if it has one.
std::string chosen_tool(const char* variable, const char* usual);

/// Changes when the file does.
std::string stamp_of(const std::filesystem::path& file);

/// Makes a new, empty folder among the temporary files.
std::filesystem::path temporary_folder(const std::string& purpose);

struct Tools {
  /// Looks for verilator, and for $CXX or c++, on the PATH. Throws ToolError if one is missing.
  Tools();

  /// Asks Verilator for its version, and throws ToolError if that is too old.
  void require_recent(const std::function<void()>& waiting) const;

  std::filesystem::path verilator;
  std::filesystem::path compiler;

  /// Changes when either tool does. Finding it out starts no process.
  std::string identity;
};

/// Runs a command in `folder`, with its output in the file `log` there. No more run at once than
/// the machine has processors. `waiting` is called now and then, and may throw to end the command.
/// Throws ToolError if it fails.
void run_tool(const std::vector<std::string>& command, const std::filesystem::path& folder,
              const std::string& log, const std::function<void()>& waiting);

/// Gives what the command prints, less the last line end. If it fails, the ToolError has that.
std::string ask_tool(support::Launch launch, const std::function<void()>& waiting);

}  // namespace atomesh::sim
