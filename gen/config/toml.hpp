// Reads a TOML text: as a tree, or as the assignments of a system.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gen/config/draft.hpp"
#include "gen/config/toml_text.hpp"

namespace atomesh::gen {

struct TomlNode {
  enum class Kind : std::uint8_t { Value, Array, Table };

  Kind kind = Kind::Value;
  std::string key;  ///< An array's elements have the key of the array.
  unsigned line = 0;
  std::string value;               ///< As it would be written on the command line.
  std::vector<TomlNode> children;  ///< In the order of their lines.
};

/// Throws std::invalid_argument for bad TOML.
TomlNode read_tree(const Toml& source);

/// In the order of their lines. Throws std::invalid_argument for bad TOML, a table or an array.
std::vector<Assignment> read_assignments(const Toml& source);

}  // namespace atomesh::gen
