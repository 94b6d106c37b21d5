// How a failed check ends a run. Bad input, in every layer, is std::invalid_argument.
#pragma once

#include <stdexcept>

namespace atomesh::tb {

/// A check failed: an assertion in the design, the history checker, or a workload's own check.
class Wrong : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace atomesh::tb
