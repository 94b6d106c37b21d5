// Finds the user's wrappers of a `begin`: functions that return while their transaction is open,
// such as the constructor of a guard, or the `lock` of an elided lock. A transaction is named by
// the line that calls the wrapper, or else all of a program's transactions would have one name.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "analysis/recorder/program_observer.hpp"

namespace atomesh::analysis {

class BeginWrappers {
 public:
  /// A function in progress.
  struct Frame {
    std::vector<ProgramObserver::Line> lines;  ///< The innermost first; none in a library.
    std::optional<tb::Address> called_at;
  };
  using Frames = std::vector<Frame>;  ///< The innermost first.

  /// From where a core was at a transaction's `begin`, and at its `end`.
  void learn(const Frames& begin, const Frames& end);

  /// The innermost line that is in no wrapper, if there is one.
  [[nodiscard]] std::optional<std::string> site_of(const Frames& begin) const;

 private:
  std::set<std::string> sites_;  ///< Those in wrappers.
};

}  // namespace atomesh::analysis
