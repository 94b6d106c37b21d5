#include "gen/emit/generate.hpp"

#include <boost/algorithm/string/case_conv.hpp>
#include <fmt/format.h>

#include "gen/emit/decoder.hpp"
#include "gen/emit/header.hpp"
#include "gen/emit/readme.hpp"
#include "gen/emit/top.hpp"

namespace atomesh::gen {

/// The files of rtl_templates/, which the build compiles in.
const std::map<std::string_view, std::string_view>& rtl_templates();

namespace {

constexpr std::string_view kTestbenchFile = "atomesh_tb.v";

/// Renames modules and macros, in one pass: the new prefix may well contain the old one.
std::string with_prefix(std::string_view text, const std::string& prefix) {
  constexpr std::string_view kSmall = "atomesh_";
  constexpr std::string_view kCapital = "ATOMESH_";
  const std::string capital = boost::to_upper_copy(prefix);
  std::string renamed;
  renamed.reserve(text.size());
  while (!text.empty()) {
    const bool is_module = text.starts_with(kSmall);
    if (is_module || text.starts_with(kCapital)) {
      renamed += is_module ? prefix : capital;
      text.remove_prefix(kSmall.size() - 1);
    }
    renamed += text.front();
    text.remove_prefix(1);
  }
  return renamed;
}

}  // namespace

Files generate_rtl(const Hardware& hardware, const Netlist& netlist) {
  Files files;
  for (const auto& [name, text] : rtl_templates()) {
    if (name != kTestbenchFile) files.emplace(name, text);
  }
  files.emplace(kHeaderFile, emit_header(hardware));
  for (const Table* table : {&hardware.protocol.l1, &hardware.protocol.dir}) {
    files.emplace(fmt::format("atomesh_{}_table.v", table->name()), emit_decoder(*table));
  }
  files.emplace("atomesh_top.v", emit_top(hardware, netlist));
  return files;
}

Files generate(const System& system) {
  const Hardware hardware(system);
  Files files;
  const auto add = [&](const std::string& path, std::string_view text) {
    files.emplace(with_prefix(path, system.prefix), with_prefix(text, system.prefix));
  };

  std::string sources;
  for (const auto& [name, text] : generate_rtl(hardware, Netlist(hardware))) {
    add("rtl/" + name, text);
    if (name != kHeaderFile) sources += fmt::format("rtl/{}\n", name);
  }
  add("files.f", sources);
  add(fmt::format("tb/{}", kTestbenchFile), rtl_templates().at(kTestbenchFile));
  add("README.md", emit_readme(hardware));
  return files;
}

}  // namespace atomesh::gen
