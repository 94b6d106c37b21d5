// Writes a system as JSON or TOML, and the keys as help text or Markdown.
#pragma once

#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "gen/config/system.hpp"

namespace atomesh::gen {

/// Every key with its value. Sizes are numbers of bytes, and switches are booleans.
nlohmann::ordered_json to_json(const System& system);

/// A configuration file that reproduces the system.
std::string to_toml(const System& system);

/// The system with a digest of each input file's contents in place of that file's name.
System named_by_content(System system);

/// The documentation of one key, whose flag is `--NAME`.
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
