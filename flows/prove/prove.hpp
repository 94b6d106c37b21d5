// Checks a Murphi model of a protocol with Rumur.
#pragma once

#include <atomic>
#include <functional>
#include <string_view>

#include "flows/prove/proof.hpp"
#include "gen/proof/murphi_model.hpp"

namespace atomesh::flows::prove {

struct ProofOptions {
  gen::ProofModel model;
  unsigned steps = 0;    ///< Search only the runs of up to so many steps; 0 is all of them.
  unsigned threads = 0;  ///< 0 is one for each processor.
  bool optimize = true;  ///< Compile the verifier with -O3, which does not pay for a small search.
  const std::atomic<bool>* interrupt = nullptr;
  std::function<void(std::string_view)> progress;
};

/// Throws ToolError if Rumur or the C compiler is missing, or if the search dies.
Proof prove(const ProofOptions& options);

}  // namespace atomesh::flows::prove
