// Finds and runs external tools, such as compilers and synthesis programs.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/process.hpp"

namespace atomesh::support {

/// The number of processors that this process is allowed to run on.
unsigned usable_processors();

/// The absolute path of a program, searched for as a shell would.
std::optional<std::filesystem::path> find_on_path(const std::string& name);

/// As find_on_path(). For a missing program, throws a ToolError which says that `job` needs it,
/// and names its Debian package.
std::filesystem::path find_tool(std::string_view job, const std::string& name,
                                std::string_view package);

/// The value of an environment variable such as CXX, or `fallback` if that is unset or empty.
std::string tool_from_environment(const char* variable, const char* fallback);

/// A file's path, size and modification time, for cache keys. Empty if the file does not exist.
std::string file_stamp(const std::filesystem::path& file);

/// Runs a command in `folder`, with its output in the file `log` there. At most one tool for each
/// processor runs at a time. `waiting` is polled, and may throw to end the command. Throws
/// ToolError if the command fails.
void run_tool(const std::vector<std::string>& command, const std::filesystem::path& folder,
              const std::string& log, const std::function<void()>& waiting);

/// As run_tool(), but returns the output, without trailing line ends. If the command fails, the
/// ToolError quotes its messages.
std::string tool_output(Launch launch, const std::function<void()>& waiting);

}  // namespace atomesh::support
