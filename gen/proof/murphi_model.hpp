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
  std::string versions = "undo_log";  ///< The parts of murphi/ that keep a transaction's lines.
  bool write_through = false;
  bool policed = true;  ///< A policy judges conflicts.
  bool tm = true;
  bool buffered = true;  ///< Plain stores go through a write buffer.
  unsigned caches = 2;
  unsigned lines = 2;  ///< All of them compete for each cache's one slot.
};

/// The model of a system's protocol, under any policy.
ProofModel proof_model(const System& system);

/// For a search of all states. A row that fires hits the cover property `row_label()`.
std::string emit_murphi(const ProofModel& model);
std::string row_label(const Table& table, const Row& row);

/// A rule that a counterexample fires. Caches and lines are given by number.
struct Firing {
  std::string rule;
  std::vector<std::string> arguments;
};

/// For a run of just these rules. It prints a line `@` before each, and then what happens, on lines
/// that start with `@`. Each word of the tables there has a prefix that ends with an underscore.
std::string emit_murphi_replay(const ProofModel& model, const std::vector<Firing>& firings);

}  // namespace atomesh::gen
