// Named starting points for a system.
#pragma once

#include <string>
#include <vector>

#include "gen/config/catalog.hpp"
#include "gen/config/draft.hpp"

namespace atomesh::gen {

struct Preset {
  std::string name;
  std::string summary;
  /// Suggests values. The user's settings are already in the draft, so a preset can depend on them.
  void (*apply)(Draft& draft);
};

std::vector<Preset> preset_table();

/// Their names and summaries.
std::vector<Named> presets();

}  // namespace atomesh::gen
