// The README of a generated design: its ports, its address map and its tables.
#pragma once

#include <string>

#include "gen/hardware/hardware.hpp"

namespace atomesh::gen {

/// How much DRAM a system with `--memory axi` needs, and where, as a sentence.
std::string dram_demand(const System& system);

std::string emit_readme(const Hardware& hardware);

}  // namespace atomesh::gen
