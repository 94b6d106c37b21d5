#include "flows/synth/tool_runner.hpp"

#include <chrono>
#include <fstream>
#include <system_error>

#include <fmt/format.h>

#include "sim/model/model.hpp"
#include "support/external_tools.hpp"
#include "support/tool_error.hpp"

namespace atomesh::flows::synth {

namespace fs = std::filesystem;

std::string needed_tool(const std::string& name, std::string_view source) {
  std::error_code ignored;
  const fs::path venv = fs::read_symlink("/proc/self/exe", ignored).parent_path() / "venv/bin";
  for (const std::string& candidate : {name, "yowasp-" + name, venv.string() + "/yowasp-" + name}) {
    if (const auto found = support::find_on_path(candidate)) return found->string();
  }
  throw support::ToolError(
      fmt::format("synthesis needs {}, which is not on the PATH; {}", name, source));
}

ToolRunner::ToolRunner(const FlowOptions& options, fs::path design)
    : options_(options), design_(std::move(design)), work_(options.synthesis.folder()) {}

std::function<void()> ToolRunner::progress_of(const std::string& tool,
                                              std::string_view doing) const {
  const auto start = std::chrono::steady_clock::now();
  return [=, this, shown = std::chrono::seconds(-1)]() mutable {
    if (options_.interrupt != nullptr && *options_.interrupt) throw sim::BuildInterrupted();
    const auto spent =
        std::chrono::duration_cast<std::chrono::seconds>(std::chrono::steady_clock::now() - start);
    if (spent == shown || !options_.progress) return;
    shown = spent;
    options_.progress(fmt::format("{} with {}: {} s", doing, tool, spent.count()));
  };
}

void ToolRunner::call(const std::string& tool, std::string_view doing,
                      const std::vector<std::string>& command) const {
  try {
    support::run_tool(command, design_, argument(tool + ".log"), progress_of(tool, doing));
  } catch (const support::ToolError&) {
    fail(tool);
  }
}

void ToolRunner::fail(const std::string& tool, std::string_view how) const {
  throw support::ToolError(
      fmt::format("{} {}; its log is {}", tool, how, file(tool + ".log").string()));
}

void ToolRunner::scan_log(const std::string& tool, const char* pattern,
                          const std::function<void(const std::smatch&)>& found) const {
  const std::regex expression(pattern);
  std::ifstream log(file(tool + ".log"));
  std::smatch match;
  for (std::string line; std::getline(log, line);) {
    if (std::regex_search(line, match, expression)) found(match);
  }
}

}  // namespace atomesh::flows::synth
