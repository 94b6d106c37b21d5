// atomesh_defs.h: a system's numbers, for the programs of its CPUs.
#pragma once

#include <string>

#include "gen/config/system.hpp"

namespace atomesh::gen {

std::string emit_c_header(const System& system);

}  // namespace atomesh::gen
