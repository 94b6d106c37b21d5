// Runs the tools of one synthesis in its design's folder, and reads their logs.
#pragma once

#include <filesystem>
#include <functional>
#include <regex>
#include <string>
#include <vector>

#include "flows/synth/flow_options.hpp"

namespace atomesh::flows::synth {

/// A native tool, or else YoWASP's: on the PATH, or in the venv/ beside this program. If there is
/// none, the ToolError ends with `source`.
std::string needed_tool(const std::string& name, std::string_view source);

class ToolRunner {
 public:
  ToolRunner(const FlowOptions& options, std::filesystem::path design);

  [[nodiscard]] const std::filesystem::path& design() const { return design_; }

  /// One of the tools' files as a command names it, from the design's folder: YoWASP's tools do not
  /// see all others.
  [[nodiscard]] std::string argument(const std::string& name) const { return work_ + name; }
  [[nodiscard]] std::filesystem::path file(const std::string& name) const {
    return design_ / argument(name);
  }

  /// What to poll while a tool runs.
  [[nodiscard]] std::function<void()> progress_of(const std::string& tool,
                                                  std::string_view doing) const;

  void call(const std::string& tool, std::string_view doing,
            const std::vector<std::string>& command) const;

  /// Throws a ToolError that names the tool's log.
  [[noreturn]] void fail(const std::string& tool, std::string_view how = "failed") const;

  /// Calls `found` for each line of the tool's log that has the pattern.
  void scan_log(const std::string& tool, const char* pattern,
                const std::function<void(const std::smatch&)>& found) const;

 private:
  const FlowOptions& options_;
  std::filesystem::path design_;
  std::string work_;
};

}  // namespace atomesh::flows::synth
