// Checks a Murphi model of a protocol with Rumur.
#pragma once

#include "flows/prove/proof.hpp"
#include "flows/prove/proof_options.hpp"

namespace atomesh::flows::prove {

/// Throws ToolError if Rumur or the C compiler is missing, or if the search dies.
Proof prove(const ProofOptions& options);

}  // namespace atomesh::flows::prove
