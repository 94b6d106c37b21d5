// JSON, TOML, help and the manual's table, each derived from the entries of keys.hpp.
#include "gen/config/describe.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "gen/config/keys.hpp"
#include "support/digest.hpp"

namespace atomesh::gen {
namespace {

template <typename Value>
nlohmann::ordered_json json_value(const Value& value) {
  return value;
}
nlohmann::ordered_json json_value(Bytes value) { return value.count; }
nlohmann::ordered_json json_value(BusBytes value) { return value.count; }
nlohmann::ordered_json json_value(BusAddress value) { return value.value; }
nlohmann::ordered_json json_value(MeshShape value) { return flag_text(value); }
nlohmann::ordered_json json_value(const ProtocolFile& value) { return flag_text(value); }
nlohmann::ordered_json json_value(const Policy& value) { return flag_text(value); }
nlohmann::ordered_json json_value(const MemoryImage& value) { return flag_text(value); }

/// A file name may need escapes. JSON's escapes are valid in TOML too.
template <typename Value>
std::string toml_value(const Value& value) {
  using Json = nlohmann::ordered_json;
  return Json(flag_text(value)).dump(-1, ' ', false, Json::error_handler_t::replace);
}
std::string toml_value(unsigned value) { return flag_text(value); }

/// Keys that the system would reject are left out, so that the output can be read back.
bool applies(std::string_view key, const System& system) {
  if (key == "mesh" || key == "hop-cycles") return !system.uses_bus();
  return key != "policy" || system.has_policy();
}

}  // namespace

nlohmann::ordered_json to_json(const System& system) {
  nlohmann::ordered_json object;
  for_each_key(system, [&](const auto& key, const auto& member) {
    if (applies(key.name, system)) object[std::string(key.name)] = json_value(member);
  });
  return object;
}

std::string to_toml(const System& system) {
  std::string text;
  for_each_key(system, [&](const auto& key, const auto& member) {
    if (!applies(key.name, system)) return;
    text += fmt::format("{} = {}\n", key.name, toml_value(member));
  });
  return text;
}

System named_by_content(System system) {
  if (!system.policy.source.empty()) system.policy.name = support::digest(system.policy.source);
  if (!system.protocol.source.empty())
    system.protocol.name = support::digest(system.protocol.source);
  if (system.memory_init) system.memory_init.file = support::digest(system.memory_init.bytes);
  return system;
}

std::vector<KeyHelp> key_help() {
  const System defaults;
  std::vector<KeyHelp> help;
  for_each_key(defaults, [&](const auto& key, const auto& member) {
    help.push_back({.name = std::string(key.name),
                    .placeholder = std::string(key.domain.kPlaceholder),
                    .meaning = std::string(key.meaning),
                    .allowed = key.allowed(),
                    .initial = key.notes.initial.empty() ? flag_text(member)
                                                         : std::string(key.notes.initial)});
  });
  return help;
}

std::string reference_table() {
  std::string table = "| key | meaning | allowed | default |\n|---|---|---|---|\n";
  for (const KeyHelp& key : key_help()) {
    table +=
        fmt::format("| `{}` | {} | {} | {} |\n", key.name, key.meaning, key.allowed, key.initial);
  }
  return table;
}

}  // namespace atomesh::gen
