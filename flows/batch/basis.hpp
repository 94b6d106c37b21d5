// All that a job's result depends on, besides its arguments.
#pragma once

#include <map>
#include <string>

#include "sim/run/run.hpp"

namespace atomesh::flows {

/// Each value is a digest.
struct Basis {
  std::string atomesh;  ///< This program, which has the RTL, the harness and the C runtime in it.
  std::string system;
  std::string workload;  ///< Its file, or a built-in program as compiled. Otherwise empty.
  /// What a program opened, by the path that it gave. Empty where it could not.
  std::map<std::string, std::string> files;
};

/// Read once; processes that are forked later have it already.
const std::string& digest_of_atomesh();

/// Of its keys, and of what its policy and its memory image hold, wherever those lie.
std::string digest_of_system(gen::System system);

/// What is known before the run: all but the files.
Basis basis_before(const sim::RunOptions& options);

}  // namespace atomesh::flows
