// The runs that a protocol's mutants face. They follow from what the protocol declares.
#pragma once

#include <vector>

#include "flows/batch/job.hpp"

namespace atomesh::flows::mutate {

/// The keys of a system that choose its tables' rows, as flags.
Pairs table_flags(const gen::System& system);

/// For a call without `rtl`.
gen::System system_of(const Call& call);

/// The runs on one system, and so on one model.
struct Stage {
  gen::System system;
  std::vector<Call> workloads;  ///< Any correct protocol passes these.
  std::vector<Call> scenarios;  ///< Each expects one behaviour, which a protocol need not have.
};

/// The first stage kills most mutants.
std::vector<Stage> plan_runs(const gen::System& system, std::uint64_t first_seed);

}  // namespace atomesh::flows::mutate
