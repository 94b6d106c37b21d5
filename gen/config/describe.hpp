// A system and its keys, written out for people and for programs.
#pragma once

#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "gen/config/system.hpp"

namespace atomesh::gen {

/// Every key with its value. Sizes are numbers of bytes, and switches are booleans.
nlohmann::ordered_json to_json(const System& system);

/// A configuration file that gives this very system.
std::string to_toml(const System& system);

/// What help and manual say of one key. `--NAME` is its flag.
struct KeyHelp {
  std::string name;
  std::string placeholder;  ///< "N", "BYTES".
  std::string meaning;
  std::string allowed;
  std::string initial;  ///< The default, or the rule that gives it.
};

std::vector<KeyHelp> key_help();

/// The keys as a Markdown table.
std::string reference_table();

}  // namespace atomesh::gen
