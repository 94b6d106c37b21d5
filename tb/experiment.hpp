// The results of a workload that repeats small experiments, such as the tests of `litmus`.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace atomesh::tb {

/// How often an experiment had one outcome.
struct OutcomeCount {
  std::string outcome;  ///< Such as "r0=0 r1=0".
  bool allowed = true;
  std::uint64_t count = 0;

  bool operator==(const OutcomeCount&) const = default;
};

struct Experiment {
  std::string name;
  std::string left_out;   ///< Why this system cannot run it. Empty if it can.
  OutcomeCount telltale;  ///< The outcome that the experiment is designed to detect.
  /// Each outcome that is allowed, seen or not, and any other that was seen.
  std::vector<OutcomeCount> outcomes;

  bool operator==(const Experiment&) const = default;
};

}  // namespace atomesh::tb
