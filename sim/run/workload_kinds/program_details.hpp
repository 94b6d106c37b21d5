// What the result of a C program adds: its exit status, instructions and regions of interest.
#pragma once

#include "sim/run/result.hpp"
#include "sim/sparc/launch.hpp"

namespace atomesh::sim {

void add_program_details(Result& result, sparc::ProgramResult program);

}  // namespace atomesh::sim
