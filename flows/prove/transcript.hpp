// Reads what a verifier made by Rumur has printed.
#pragma once

#include <istream>
#include <vector>

#include "flows/prove/proof.hpp"
#include "gen/proof/murphi_model.hpp"

namespace atomesh::flows::prove {

struct Transcript {
  /// `Interrupted` unless the verifier got to its summary.
  Proof proof;
  std::vector<gen::Firing> firings;  ///< The rules that lead to the violation.
};

Transcript read_search(std::istream& log);

/// The steps that a replay has printed.
std::vector<Proof::Step> read_event_trace(std::istream& log);

}  // namespace atomesh::flows::prove
