#include "sim/model/compile/tools.hpp"

#include <charconv>
#include <optional>
#include <string_view>

#include <fmt/format.h>

#include "support/external_tools.hpp"
#include "support/tool_error.hpp"

namespace atomesh::sim {
namespace {

constexpr double kOldestVerilator = 5.006;

/// "5.006" of "Verilator 5.006 2023-01-22 rev ...". Perl may complain about the locale first.
std::optional<double> version_in(std::string_view output) {
  constexpr std::string_view kName = "Verilator ";
  const std::size_t at = output.find(kName);
  double version = 0;
  if (at == std::string_view::npos ||
      std::from_chars(output.begin() + at + kName.size(), output.end(), version).ec !=
          std::errc{}) {
    return std::nullopt;
  }
  return version;
}

}  // namespace

Tools::Tools()
    : verilator(support::find_tool("simulation", "verilator", "verilator")),
      compiler(
          support::find_tool("simulation", support::tool_from_environment("CXX", "c++"), "g++")) {
  identity = support::file_stamp(verilator) +
             support::file_stamp(canonical(verilator).replace_filename("verilator_bin")) +
             support::file_stamp(compiler);
}

void Tools::require_recent(const std::function<void()>& waiting) const {
  const std::optional<double> version =
      version_in(support::tool_output({.command = {verilator, "--version"}}, waiting));
  if (version && *version < kOldestVerilator) {
    throw support::ToolError(fmt::format(
        "simulation needs Verilator {:.3f} or later, and {} is {:.3f}; put a newer one first on "
        "the PATH",
        kOldestVerilator, verilator.string(), *version));
  }
}

}  // namespace atomesh::sim
