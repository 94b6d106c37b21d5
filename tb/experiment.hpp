// What a workload that repeats small experiments has seen, such as the tests of `litmus`.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace atomesh::tb {

struct Sighting {
  std::string outcome;  ///< Such as "r0=0 r1=0".
  bool allowed = true;
  std::uint64_t count = 0;

  bool operator==(const Sighting&) const = default;
};

struct Experiment {
  std::string name;
  std::string left_out;  ///< Why this system cannot run it. Empty if it can.
  Sighting telltale;     ///< What the experiment is there to look for.
  /// Each outcome that is allowed, seen or not, and any other that was seen.
  std::vector<Sighting> outcomes;

  bool operator==(const Experiment&) const = default;
};

}  // namespace atomesh::tb
