// Copies words between a process's memory and the RTL's, through a core's port.
#pragma once

#include <memory>
#include <unordered_set>

#include "sim/sparc/guest_process.hpp"
#include "tb/program.hpp"

namespace atomesh::sim::sparc {

/// Copies these words, by the design's addresses, from the RTL to the process. The set is read when
/// the program starts, and left empty.
std::unique_ptr<tb::Program> read_back(Process& process, std::unordered_set<Address>& stored);

/// Copies to the RTL what has changed in the process since the last read-back.
std::unique_ptr<tb::Program> store_changes(Process& process);

}  // namespace atomesh::sim::sparc
