#include "gen/emit/portable.hpp"

#include <fmt/format.h>

#include "gen/config/policy.hpp"
#include "gen/emit/header.hpp"
#include "gen/emit/memory_init.hpp"

namespace atomesh::gen {
namespace {

// No synthesizable module has a delay, so any timescale suits it. Verilator can be told that.
// Icarus's -Wall cannot, and wants a timescale in every file or in none.
constexpr std::string_view kPrologue = R"(`ifndef ATOMESH_DEFS_VH
`include "atomesh_defs.vh"
`endif
`ifdef ATOMESH_NEEDS_TIMESCALE
`timescale 1ns / 1ns
`endif
/* verilator lint_off TIMESCALEMOD */
)";

constexpr std::string_view kEpilogue = "/* verilator lint_on TIMESCALEMOD */\n";

constexpr std::string_view kResetTimescale = R"(`ifdef ATOMESH_NEEDS_TIMESCALE
`resetall
`endif
)";

std::string with_includes(std::string_view source, const Files& rtl) {
  std::string text;
  std::size_t copied = 0;
  const std::vector<std::string_view> tokens = verilog_tokens(source);
  for (std::size_t index = 0; index + 1 < tokens.size(); ++index) {
    const std::string_view quoted = tokens[index + 1];
    if (tokens[index] != "include" || !quoted.starts_with('"')) continue;
    const auto file = rtl.find(std::string(quoted.substr(1, quoted.size() - 2)));
    if (file == rtl.end() || file->first == kImageFile) continue;

    const auto start = static_cast<std::size_t>(tokens[index].data() - source.data()) - 1;
    text += source.substr(copied, start - copied);
    text.erase(text.find_last_not_of(' ') + 1);
    copied = static_cast<std::size_t>(quoted.data() - source.data()) + quoted.size();
    if (source.substr(copied).starts_with('\n')) ++copied;
    if (file->first != kHeaderFile) text += with_includes(file->second, rtl);
  }
  return text.append(source.substr(copied));
}

}  // namespace

std::string portable_testbench(std::string_view source, const Files& rtl) {
  std::size_t opening_comment = 0;
  while (source.substr(opening_comment).starts_with("//")) {
    opening_comment = source.find('\n', opening_comment) + 1;
  }
  return fmt::format("{}{}{}{}", source.substr(0, opening_comment), kPrologue,
                     with_includes(source.substr(opening_comment), rtl), kEpilogue);
}

std::string portable_source(std::string_view source, const Files& rtl) {
  return portable_testbench(source, rtl).append(kResetTimescale);
}

bool is_inlined(std::string_view file) {
  // The copy of a user's policy beside rtl/ still includes the ports.
  return file.ends_with(".vh") && file != kHeaderFile && file != kImageFile &&
         file != PolicyModule::kPortsFile;
}

}  // namespace atomesh::gen
