// Whether two runs fail in the same way.
#pragma once

#include <cstdint>
#include <set>
#include <string>

#include "sim/streams/code.hpp"
#include "tb/driver/outcome.hpp"

namespace atomesh::flows {

/// The verdict and the rule or assertion that gave it, without the core, address and cycle.
std::string symptom_of(const tb::Outcome& outcome);

/// Tests whether a stream with some lines blanked out fails as the original did. Removing lines
/// breaks a stream's own checks and loops in new ways, so an equal symptom is not enough: a false
/// `expect` or `final` must be the same one with the same values, a deadlock must be at the same
/// lines, and a livelock in the same loops.
class SameLines {
 public:
  SameLines(const sim::stream::Stream& stream, std::string name, tb::Outcome original);

  bool operator()(const tb::Outcome& outcome) const;

 private:
  std::string name_;
  tb::Outcome original_;
  std::set<std::uint32_t> lines_;  ///< The lines at which the cores may be stuck.
};

}  // namespace atomesh::flows
