// Merges the sources of settings by precedence.
#include "gen/config/settings.hpp"

#include <stdexcept>

#include <fmt/core.h>

#include "gen/config/catalog.hpp"
#include "gen/config/diagnostics.hpp"
#include "gen/config/domains.hpp"
#include "gen/config/draft.hpp"
#include "gen/config/presets.hpp"
#include "gen/config/rules.hpp"
#include "gen/config/toml.hpp"
#include "support/read_file.hpp"

namespace atomesh::gen {
namespace {

constexpr std::size_t kLargestToml = 64 * support::kKibi;

void apply_toml(Draft& draft, const Toml& source, Layer layer) {
  for (Assignment& assignment : read_assignments(source)) {
    assignment.folder = std::filesystem::path(source.name).parent_path();
    draft.assign(assignment, layer);
  }
}

void apply_preset(Draft& draft, const std::string& name) {
  for (const Preset& preset : preset_table()) {
    if (preset.name == name) return preset.apply(draft);
  }
  throw std::invalid_argument(fmt::format("--preset {}: unknown name; allowed: {}", echo(name),
                                          one_of(names_of(presets()))));
}

}  // namespace

void apply_settings(Draft& draft, const Settings& settings) {
  apply_toml(draft, settings.base, Layer::Base);
  if (settings.file) {
    apply_toml(draft, {*settings.file, support::read_file(*settings.file, kLargestToml)},
               Layer::File);
  }
  for (const auto& [key, value] : settings.flags) {
    draft.assign({key, value, fmt::format("--{} {}", key, echo(value))}, Layer::Flag);
  }
  if (settings.preset) apply_preset(draft, *settings.preset);
}

System resolve(const Settings& settings) {
  Draft draft;
  apply_settings(draft, settings);
  apply_rules(draft);
  return draft.system();
}

System system_from_toml(std::string_view text) {
  Draft draft;
  apply_toml(draft, {"system", std::string(text)}, Layer::File);
  apply_rules(draft);
  return draft.system();
}

}  // namespace atomesh::gen
