// From the name of a C program, built in or an ELF file, to something to launch.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "sim/run/run.hpp"
#include "sim/sparc/launch.hpp"

namespace atomesh::sim {

bool is_builtin_program(std::string_view name);

/// The settings that it brings along.
gen::Toml program_system(const std::string& name);

/// Compiles a built-in one if need be. `settings` are those of `--set`, less the stalls.
sparc::Launch load_program(const RunOptions& options,
                           const std::map<std::string, std::string>& settings);

}  // namespace atomesh::sim
