// A protocol as a Murphi model: its tables, inside the hand-written cache and bank of murphi/.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gen/config/system.hpp"
#include "gen/protocols/protocol.hpp"

namespace atomesh::gen {

struct ProofModel {
  Protocol protocol;
  std::string name = "write-back";
  std::string versioning = "undo_log";  ///< Which parts of murphi/ hold speculative data.
  bool write_through = false;
  bool has_policy = true;  ///< A policy resolves conflicts.
  bool tm = true;
  bool buffered = true;  ///< Plain stores go through a write buffer.
  unsigned caches = 2;
  unsigned lines = 2;  ///< All of them map to each cache's only slot.
};

/// The model of a system's protocol: under any policy, except for a user's file under writer-wins.
ProofModel proof_model(const System& system);

/// The model for an exhaustive search. A row that fires hits the cover property `row_label()`.
std::string emit_murphi(const ProofModel& model);
std::string row_label(const Table& table, const Row& row);

/// A rule that a counterexample fires. Caches and lines are given by number.
struct Firing {
  std::string rule;
  std::vector<std::string> arguments;
};

/// A model that fires only these rules. It prints a line `@` before each rule, and then the events,
/// on lines that start with `@`. Each protocol symbol there has a prefix that ends in an
/// underscore.
std::string emit_murphi_replay(const ProofModel& model, const std::vector<Firing>& firings);

}  // namespace atomesh::gen
