// Detects whether the inputs of a stored result have changed.
#pragma once

#include <atomic>
#include <map>
#include <optional>
#include <string>
#include <tuple>

#include "flows/batch/job.hpp"

namespace atomesh::flows::sweep {

/// Each input is read once, so all accepted results come from the same version of it.
class Inputs {
 public:
  /// Reads all inputs except files that programs open, which are known only from results.
  Inputs(const std::vector<Job>& jobs, const std::atomic<bool>* interrupt);

  /// Names the first thing in `basis` that differs: "atomesh", "the system", or a file. A device or
  /// a pipe cannot be read again, and counts as changed unless the result `is_new`.
  std::optional<std::string> change_in(const Job& job, const Basis& basis, bool is_new);

 private:
  /// Jobs that differ only in their seed have one basis.
  using Kind = std::tuple<std::size_t, std::string, Pairs>;
  static Kind kind_of(const Job& job);

  std::map<Kind, Basis> bases_;
  std::map<std::string, std::string> files_;
};

}  // namespace atomesh::flows::sweep
