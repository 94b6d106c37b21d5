// The rule mutants of something that needs a system, and runs, of its own. None may survive.
#pragma once

#include "tests/mutants/campaign.hpp"

namespace atomesh::test {

struct Feature {
  std::string name;
  Mutants rules;
  std::vector<Killer> runs;

  /// Needs no model.
  void check_places() const;

  /// ATOMESH_MUTANTS may give a shell pattern for the names of the only ones to run.
  void check_all_killed() const;
};

}  // namespace atomesh::test
