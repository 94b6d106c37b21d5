// One compiled copy of a system's RTL that holds every mutant, and acts as any one of them.
#pragma once

#include <optional>

#include "gen/protocols/protocol.hpp"
#include "sim/model/model.hpp"
#include "sim/run/run.hpp"
#include "tests/mutants/mutant.hpp"

namespace atomesh::test {

/// Has both tables ask the host about each row that fires, and puts each patch under a test of
/// which mutant is selected. Throws std::logic_error unless a patch has exactly one place, which is
/// either the same as another patch's or apart from it.
void plant_all(const Mutants& mutants, gen::Files& rtl, const gen::Protocol& protocol);

class MutableCopy {
 public:
  /// Builds nothing until the first run. The mutants must outlive it.
  MutableCopy(const gen::System& system, const Mutants& mutants);

  struct RunResult {
    tb::Outcome outcome;
    std::map<std::string, std::uint64_t> row_counts;
  };

  /// As `atomesh run`, on one of the mutants, or on none if that is null.
  RunResult run(const sim::RunOptions& options, const Mutant* mutant);

 private:
  gen::System system_;
  gen::Protocol protocol_;
  const Mutants& mutants_;
  std::optional<sim::Model> model_;
};

}  // namespace atomesh::test
