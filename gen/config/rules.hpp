// How the keys depend on each other.
#pragma once

#include "gen/config/draft.hpp"

namespace atomesh::gen {

/// What the rules give for the keys that follow others, from the values that the system has.
struct Defaults {
  explicit Defaults(const System& system);

  unsigned banks;
  MeshShape mesh;
  unsigned promise_cycles;
  unsigned serial_after;
  unsigned directory_cache;
  Bytes region_size;  ///< Of code, and of data.
  Bytes stack_size;
};

/// Derives the defaults that follow other keys, and adapts what the user left alone to what the
/// user set. Throws std::invalid_argument if the values still do not go together.
void apply_rules(Draft& draft);

}  // namespace atomesh::gen
