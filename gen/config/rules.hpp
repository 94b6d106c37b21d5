// How the keys depend on each other.
#pragma once

#include "gen/config/draft.hpp"

namespace atomesh::gen {

/// Derives the defaults that follow other keys, and adapts what the user left alone to what the
/// user set. Throws std::invalid_argument if the values still do not go together.
void apply_rules(Draft& draft);

}  // namespace atomesh::gen
