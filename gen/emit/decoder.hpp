// A table as a combinational Verilog module, atomesh_<name>_table.
#pragma once

#include <string>

#include "gen/table/table.hpp"

namespace atomesh::gen {

std::string emit_decoder(const Table& table);

}  // namespace atomesh::gen
