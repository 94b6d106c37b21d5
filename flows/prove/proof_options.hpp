// What a proof searches, and how.
#pragma once

#include <atomic>
#include <functional>
#include <string_view>

#include "gen/proof/murphi_model.hpp"

namespace atomesh::flows::prove {

struct ProofOptions {
  gen::ProofModel model;
  unsigned steps = 0;    ///< Search only the runs of up to so many steps; 0 is all of them.
  unsigned threads = 0;  ///< 0 is one for each processor.
  bool optimize = true;  ///< Optimize the verifier, which does not pay for a small search.
  const std::atomic<bool>* interrupt = nullptr;
  std::function<void(std::string_view)> progress;
};

}  // namespace atomesh::flows::prove
