// Makes the size macros in a policy's Verilog follow the parameters of each instance.
#pragma once

#include <string>

#include "gen/hardware/hardware.hpp"

namespace atomesh::gen {

/// A policy's text may use `ATOMESH_CORES, or the macro of any other parameter. In the policy's
/// module, each such use becomes a parameter named ATOMESH_CORES, which cannot clash with a name of
/// the user's. A use that no parameter can replace, as in a helper module, keeps the default value,
/// and stops the elaboration of an instance that has another.
struct BoundPolicy {
  explicit BoundPolicy(const Hardware& hardware);

  std::string text;    ///< atomesh_policy.v. Each line has the number that it has in the source.
  std::string passed;  ///< "#(.ATOMESH_CORES(CORES))", or nothing.
};

}  // namespace atomesh::gen
