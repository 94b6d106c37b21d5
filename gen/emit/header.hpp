// atomesh_defs.vh: every size, code and message layout that the hand-written Verilog needs.
#pragma once

#include <string>

#include "gen/hardware/hardware.hpp"

namespace atomesh::gen {

/// Each macro is defined on one line.
std::string emit_header(const Hardware& hardware);

}  // namespace atomesh::gen
