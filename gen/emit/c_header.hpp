// atomesh_defs.h: a system's numbers, for the programs of its CPUs.
#pragma once

#include <string>

#include "gen/config/system.hpp"

namespace atomesh::gen {

std::string emit_c_header(const System& system);

/// The part of that header that is the same for every system: registers, status codes and phases.
std::string emit_c_codes();

}  // namespace atomesh::gen
