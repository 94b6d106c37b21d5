// Checks a Murphi model of a protocol with Rumur.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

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

struct Proof {
  enum class Verdict : std::uint8_t { Holds, Fails, Interrupted };
  using Step = std::vector<std::string>;  ///< Requests, rows and messages, in order.

  Verdict verdict = Verdict::Interrupted;
  std::uint64_t states = 0;
  std::vector<std::string> unfired_rows;  ///< If it holds: the possible rows that it did not reach.
  std::string violation;                  ///< If it fails: the property, and what broke it.
  std::vector<Step> counterexample;
};

/// Throws ToolError if Rumur or the C compiler is missing, or if the search dies.
Proof prove(const ProofOptions& options);

}  // namespace atomesh::flows::prove
