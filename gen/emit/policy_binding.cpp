#include "gen/emit/policy_binding.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "gen/config/policy.hpp"
#include "gen/emit/parameters.hpp"

namespace atomesh::gen {
namespace {

constexpr std::string_view kMacroStart = "ATOMESH_";

/// The default of each size that the design uses, by the name of its macro.
std::map<std::string, std::uint32_t, std::less<>> size_macros(const Hardware& hardware) {
  std::map<std::string, std::uint32_t, std::less<>> macros;
  for (const InstanceParameter& size : sizes_with_macros(hardware)) {
    if (size.in_use) macros.emplace(fmt::format("{}{}", kMacroStart, size.name), size.value);
  }
  return macros;
}

bool is_in_a_definition(std::string_view source, std::size_t at) {
  const std::string_view line = source.substr(0, at).substr(source.rfind('\n', at) + 1);
  return line.find("`define") != std::string_view::npos;
}

}  // namespace

BoundPolicy::BoundPolicy(const Hardware& hardware) {
  const System& system = hardware.system;
  const PolicyModule module(system.has_policy_module() ? system.policy : Policy{});
  const std::string_view source = module.text();
  const auto offset = [&](std::string_view token) {
    return static_cast<std::size_t>(token.data() - source.data());
  };
  const std::vector<std::string_view> tokens = verilog_tokens(source);
  const auto name = std::ranges::find(tokens, "atomesh_policy");
  const auto end = std::find(name, tokens.end(), "endmodule");
  const bool has_helpers = std::ranges::count(tokens, "module") > 1;

  // What to insert at each offset. An empty text removes the grave accent there.
  std::map<std::size_t, std::string, std::greater<>> edits;
  std::map<std::string_view, bool> must_keep_default;
  const auto macros = size_macros(hardware);
  for (auto token = tokens.begin(); token != tokens.end(); ++token) {
    const std::size_t at = offset(*token);
    if (!macros.contains(*token) || at == 0 || source[at - 1] != '`') continue;
    const bool sizes_a_literal = source.substr(at + token->size()).starts_with('\'');
    const bool may_reach_a_helper =
        has_helpers && (token < name || token > end || is_in_a_definition(source, at));
    must_keep_default[*token] |= sizes_a_literal || may_reach_a_helper;
    if (!sizes_a_literal && !may_reach_a_helper) edits[at - 1] = "";
  }

  text = source;
  if (must_keep_default.empty() || end == tokens.end()) return;
  std::vector<std::string> declarations;
  std::vector<std::string> connections;
  for (const auto& [macro, fixed] : must_keep_default) {
    const std::string_view size = macro.substr(kMacroStart.size());
    declarations.push_back(fmt::format("parameter {} = {}", macro, macros.find(macro)->second));
    connections.push_back(fmt::format(".{}({})", macro, size));
    if (fixed) {
      edits[offset(*end)] += fmt::format(
          "generate if ({0} != `{0}) begin : g_{1} {1}_must_keep_its_default_for_a_macro_in_the_"
          "policy u_error (); end endgenerate ",
          macro, size);
    }
  }
  passed = fmt::format("#({})", fmt::join(connections, ", "));
  if (name[1] == "include") {
    edits[offset(*name) + name->size()] = fmt::format(" #({})", fmt::join(declarations, ", "));
  } else {
    edits[offset(name[1])] = fmt::format("{}, ", fmt::join(declarations, ", "));
  }
  for (const auto& [at, inserted] : edits) text.replace(at, inserted.empty() ? 1 : 0, inserted);
}

}  // namespace atomesh::gen
