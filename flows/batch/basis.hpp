// The basis of a job's result: digests of all the inputs that it depends on, besides its arguments.
// A stored result is valid only while they are unchanged.
#pragma once

#include <map>
#include <string>

#include "sim/run/run.hpp"

namespace atomesh::flows {

/// Each value is a digest.
struct Basis {
  std::string atomesh;  ///< This executable, which embeds the RTL, the harness and the C runtime.
  std::string system;
  std::string workload;  ///< Its file, or a built-in program as compiled. Otherwise empty.
  /// The files that a C program opened, by the path that it gave. Empty for a failed open.
  std::map<std::string, std::string> files;
};

/// Computed once, so processes that are forked later inherit it.
const std::string& digest_of_atomesh();

/// Covers the system's keys, and the contents but not the paths of its input files and Verilog.
std::string digest_of_system(const gen::System& system);

/// The digests that are known before the run: all but `files`.
Basis basis_before(const sim::RunOptions& options);

}  // namespace atomesh::flows
