#include "sim/model/compile/policy_check.hpp"

#include <algorithm>
#include <fstream>

#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <fmt/format.h>

#include "gen/config/policy.hpp"
#include "gen/emit/generate.hpp"
#include "gen/emit/header.hpp"
#include "sim/model/compile/tools.hpp"
#include "sim/model/model.hpp"
#include "support/external_tools.hpp"
#include "support/tool_error.hpp"
#include "support/work_folder.hpp"

namespace atomesh::sim {
namespace {

using gen::PolicyModule;

constexpr std::size_t kErrorsShown = 5;

/// A folder with just the policy and its headers, for as long as this lives.
class PolicyBench {
 public:
  explicit PolicyBench(const gen::System& system) : file_(system.policy.name) {
    const gen::Files rtl = gen::generate_rtl(gen::Hardware(system));
    for (const std::string_view name :
         {PolicyModule::kFile, PolicyModule::kPortsFile, gen::kHeaderFile}) {
      std::ofstream(folder_ / name) << rtl.at(std::string(name));
    }
  }

  /// Runs a tool. If that fails, throws the messages that `error_in` finds in its log. A failure
  /// without any is not the user's fault, and is left for the real build to show.
  void run(const std::vector<std::string>& command, std::string (*error_in)(const std::string&),
           const std::atomic<bool>* interrupt) const {
    try {
      support::run_tool(command, folder_.path(), "log", [&] {
        if (interrupt != nullptr && *interrupt) throw BuildInterrupted();
      });
    } catch (const support::ToolError&) {
      std::vector<std::string> errors;
      std::ifstream log(folder_ / "log");
      for (std::string line; errors.size() < kErrorsShown && std::getline(log, line);) {
        if (line = error_in(line); !line.empty()) errors.push_back(placed(line));
      }
      if (!errors.empty()) throw std::invalid_argument(fmt::format("{}", fmt::join(errors, "\n")));
    }
  }

 private:
  /// Starts with the user's file. The copy has the same lines, but not always the same columns.
  [[nodiscard]] std::string placed(const std::string& error) const {
    const std::string copy = fmt::format("{}:", PolicyModule::kFile);
    if (error.starts_with(copy)) return file_ + error.substr(copy.size() - 1);
    return fmt::format("{}: {}", file_, boost::replace_all_copy(error, copy, file_ + ":"));
  }

  std::string file_;
  support::WorkFolder folder_{"policy"};
};

/// From "%Error-KIND: file:line:column: message".
std::string verilator_error(const std::string& line) {
  const std::size_t start = line.find(": ");
  if (!line.starts_with("%Error") || start == std::string::npos) return "";
  if (line.find("no search path") != std::string::npos) return "";  // A policy is one file.
  const std::size_t message = line.find(": ", start + 2);
  if (message == std::string::npos || line.find(':', start + 2) == message) return "";
  // A port is declared in a header, whose lines mean nothing to the user.
  if (line.substr(start + 2).starts_with(PolicyModule::kPortsFile)) return line.substr(message + 2);
  const std::size_t column = line.rfind(':', message - 1);
  return line.substr(start + 2, column - start - 2) + line.substr(message);
}

/// From "file:line: ERROR: message", or from the warnings of `check`.
std::string yosys_error(const std::string& line) {
  if (line.starts_with("Warning: ")) {
    const bool is_checked =
        line.find("logic loop") != std::string::npos || line.find(" driver") != std::string::npos;
    return is_checked ? boost::trim_right_copy_if(line.substr(line.find(' ') + 1),
                                                  [](char c) { return c == ':'; })
                      : "";
  }
  if (line.find("ERROR: ") == std::string::npos || line.ends_with("'check -assert'.")) return "";
  return boost::replace_first_copy(line, "ERROR: ", "");
}

bool has_users_policy(const gen::System& system) {
  return system.has_policy_module() && !system.policy.source.empty() && !system.rtl;
}

}  // namespace

void check_policy(const gen::System& system, const std::atomic<bool>* interrupt) {
  if (!has_users_policy(system)) return;
  PolicyBench(system).run(
      {Tools().verilator, "--lint-only", std::string(PolicyModule::kFile), "--top-module",
       "atomesh_policy", "--timescale", "1ns/1ns", "-Wno-fatal", "-Wno-lint", "-Wno-style",
       "--no-timing", "-Wwarn-IMPLICIT", "-Wwarn-UNDRIVEN", "-Werror-IMPLICIT", "-Werror-UNDRIVEN",
       "-Werror-UNOPTFLAT"},
      verilator_error, interrupt);
}

void check_policy_in_yosys(const gen::System& system, const std::string& yosys,
                           const std::atomic<bool>* interrupt) {
  if (!has_users_policy(system) || (interrupt != nullptr && *interrupt)) return;
  PolicyBench(system).run(
      {yosys, "-q", "-p",
       fmt::format("read_verilog {}; synth -flatten -top atomesh_policy -run :fine; check -assert",
                   PolicyModule::kFile)},
      yosys_error, interrupt);
}

}  // namespace atomesh::sim
