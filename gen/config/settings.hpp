// From what a user says, in presets, files and flags, to a system that can be built.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "gen/config/system.hpp"

namespace atomesh::gen {

/// Settings in TOML.
struct Toml {
  std::string name;  ///< What messages call the text: "scenario undo-log".
  std::string text;
};

/// The sources of a system's settings. A later one wins over an earlier one.
struct Settings {
  Toml base;                                 ///< What the workload brings, as a scenario does.
  std::optional<std::string> preset;         ///< The name of a preset.
  std::optional<std::string> file;           ///< The path of a TOML file.
  std::map<std::string, std::string> flags;  ///< Values by key: {"cache-size", "16K"}.
};

/// Lays the sources over each other, fills in what nobody set, and validates the whole.
/// Throws std::invalid_argument, which names the flag or the line at fault and what is allowed.
System resolve(const Settings& settings);

/// The system that one TOML text describes: `system_from_toml("cores = 2\nways = 4")`.
System system_from_toml(std::string_view text);

}  // namespace atomesh::gen
