// One compiled copy of a system's RTL, whose tables act as any mutant.
#pragma once

#include <compare>
#include <map>
#include <string>
#include <vector>

#include "gen/protocols/protocol.hpp"
#include "gen/table/table_mutant.hpp"
#include "sim/run/run.hpp"

namespace atomesh::flows::mutate {

/// Other actions and another next state for one row. Its states, events and guard may narrow the
/// cases in which that holds; if left empty, they do not.
struct RowChange {
  std::string row;  ///< As in "l1.yield_dirty".
  gen::Row instead;
};

using RowChanges = std::vector<RowChange>;

RowChanges changes_of(const gen::TableMutant& mutant);

/// One case of a table, in the RTL's codes.
struct Lookup {
  unsigned table, row, state, event, predicates;
  auto operator<=>(const Lookup&) const = default;  // NOLINT(modernize-use-nullptr): there is none
};

/// About how often a run has looked each case up. A case that is absent was never looked up.
using Lookups = std::map<Lookup, std::uint64_t>;

/// Has both tables ask this program about each row that fires.
void hook_tables(const gen::Protocol& protocol, gen::Files& rtl);

class MutableModel {
 public:
  /// Builds the model, or takes it from the cache. It does not depend on the mutants.
  MutableModel(const gen::System& system, const sim::ModelOptions& options);

  /// As `atomesh run`, with the rows changed. For one thread at a time.
  tb::Outcome run(const sim::RunOptions& options, const RowChanges& changes,
                  Lookups* lookups = nullptr) const;

  /// How many of the lookups the changes apply to. With none, they cannot change that run.
  [[nodiscard]] std::uint64_t hits(const RowChanges& changes, const Lookups& lookups) const;

 private:
  gen::Protocol protocol_;
  sim::Model model_;
};

}  // namespace atomesh::flows::mutate
