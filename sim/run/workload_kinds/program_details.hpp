// What the result of a C program adds: its exit status, instructions and regions of interest.
#pragma once

#include "sim/program/loaded_program.hpp"
#include "sim/run/result.hpp"

namespace atomesh::sim {

void add_program_details(Result& result, ProgramResult program);

}  // namespace atomesh::sim
