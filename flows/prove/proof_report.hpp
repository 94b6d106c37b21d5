// A proof's result as text.
#pragma once

#include <string>

#include "flows/prove/prove.hpp"

namespace atomesh::flows::prove {

/// What was searched and what was found, with the counterexample if there is one.
std::string proof_summary(const ProofOptions& options, const Proof& proof);

}  // namespace atomesh::flows::prove
