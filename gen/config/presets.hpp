// Named starting points for a system.
#pragma once

#include <string>
#include <vector>

#include "gen/config/draft.hpp"

namespace atomesh::gen {

struct Preset {
  std::string name;
  std::string summary;
  /// Suggests values. The user's settings are already in the draft, so a preset can depend on them.
  void (*apply)(Draft& draft);
};

std::vector<Preset> preset_table();

}  // namespace atomesh::gen
