#include "sim/model/compile/unit_sources.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <vector>

#include <fmt/format.h>

#include "gen/emit/generate.hpp"
#include "gen/emit/header.hpp"
#include "gen/emit/parameters.hpp"

namespace atomesh::sim {
namespace {

/// The identifiers in a text, outside its line comments.
std::set<std::string_view> names_in(std::string_view text) {
  const auto in_name = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
  };
  std::set<std::string_view> names;
  for (std::size_t at = 0; at < text.size();) {
    std::size_t end = at;
    while (end < text.size() && in_name(text[end])) ++end;
    if (end > at) names.insert(text.substr(at, end - at));
    at = text.substr(at).starts_with("//") ? text.find('\n', at) : std::max(end, at + 1);
  }
  return names;
}

/// A compiler directive of the header, with its continuation lines.
struct Directive {
  std::string_view macro;  ///< The macro that it defines, if any.
  std::string_view text;
};

std::vector<Directive> directives_in(std::string_view header) {
  constexpr std::string_view kDefine = "`define ";
  std::vector<Directive> directives;
  while (!header.empty()) {
    std::size_t end = header.find('\n');
    while (end > 0 && header[end - 1] == '\\') end = header.find('\n', end + 1);
    const std::string_view text = header.substr(0, end + 1);
    header.remove_prefix(text.size());
    const std::string_view rest = text.starts_with(kDefine) ? text.substr(kDefine.size()) : "";
    if (text.starts_with('`'))
      directives.push_back({rest.substr(0, rest.find_first_of(" (\n")), text});
  }
  return directives;
}

/// The header with `definitions` in place of its own definitions of those macros.
std::string redefined(std::string_view header, std::string_view definitions) {
  std::map<std::string_view, std::string_view> replacements;
  for (const auto& [macro, text] : directives_in(definitions)) replacements[macro] = text;
  std::string result;
  for (const auto& [macro, text] : directives_in(header)) {
    result += replacements.contains(macro) ? replacements.at(macro) : text;
  }
  return result;
}

}  // namespace

gen::Files sources_of(const gen::Files& rtl, const std::string& top) {
  const std::string header_file(gen::kHeaderFile);
  const std::vector<Directive> directives = directives_in(rtl.at(header_file));

  gen::Files files;
  std::set<std::string_view> needed;
  std::vector<std::string_view> unvisited{top, "ATOMESH_DEFS_VH"};
  const auto need_names_in = [&](std::string_view text) {
    for (const std::string_view name : names_in(text)) {
      if (name.starts_with("atomesh_") || name.starts_with("ATOMESH_")) unvisited.push_back(name);
    }
  };
  while (!unvisited.empty()) {
    const std::string_view name = unvisited.back();
    unvisited.pop_back();
    if (!needed.insert(name).second) continue;
    for (const char* suffix : {".v", ".vh"}) {
      const auto file = rtl.find(fmt::format("{}{}", name, suffix));
      if (file == rtl.end() || file->first == header_file) continue;
      files.insert(*file);
      need_names_in(file->second);
    }
    for (const auto& [macro, text] : directives) {
      if (macro == name) need_names_in(text);
    }
  }

  for (const auto& [macro, text] : directives) {
    if (macro.empty() || needed.contains(macro)) files[header_file] += text;
  }
  return files;
}

gen::Files unit_sources(const gen::Hardware& hardware, gen::Files rtl, const std::string& unit) {
  // The generator has checked the limits, which name every parameter.
  rtl["atomesh_limits.v"] = "module atomesh_limits #(`ATOMESH_PARAMS);\nendmodule\n";
  // A bank depends on the sizes of the caches through this width alone.
  const std::string address_width =
      fmt::format("`define ATOMESH_CACHE_WADDR_W {}\n", hardware.widths.word_address);
  const auto sources_with = [&](const std::vector<gen::InstanceParameter>& parameters) {
    std::string& header = rtl.at(std::string(gen::kHeaderFile));
    header = redefined(header, gen::parameter_macros(parameters) + address_width);
    return sources_of(rtl, unit);
  };

  std::string text;
  for (const auto& file : sources_with({})) text += file.second;
  const std::set<std::string_view> named = names_in(text);

  std::vector<gen::InstanceParameter> kept;
  for (const gen::InstanceParameter& parameter : gen::instance_parameters(hardware.system)) {
    // One that is not in use is named only in branches that the design does not take.
    if (named.contains(parameter.name)) {
      kept.push_back({.name = parameter.name, .value = parameter.in_use ? parameter.value : 1});
    }
  }
  return sources_with(kept);
}

}  // namespace atomesh::sim
