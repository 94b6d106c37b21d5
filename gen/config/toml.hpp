// Reads the assignments in a TOML text.
#pragma once

#include <vector>

#include "gen/config/draft.hpp"
#include "gen/config/settings.hpp"

namespace atomesh::gen {

/// In the order of their lines. Throws std::invalid_argument for bad TOML, a table or an array.
std::vector<Assignment> read_assignments(const Toml& source);

}  // namespace atomesh::gen
