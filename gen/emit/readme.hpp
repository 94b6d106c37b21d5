// The README of a generated design: its ports, its address map and its tables.
#pragma once

#include <string>

#include "gen/hardware/hardware.hpp"

namespace atomesh::gen {

std::string emit_readme(const Hardware& hardware);

}  // namespace atomesh::gen
