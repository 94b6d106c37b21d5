// The rule mutants of a protocol or a feature, and their runs. None may survive.
#pragma once

#include "tests/mutants/rule_campaign.hpp"

namespace atomesh::test {

struct Feature {
  std::string name;
  Mutants rules;
  std::vector<Killer> runs;

  /// Needs no model.
  void check_places() const;

  /// Takes an extended shell pattern for their names.
  void check_killed(const std::string& pattern) const;

  /// ATOMESH_MUTANTS may give a shell pattern for the names of the only ones to run.
  void check_all_killed() const;
};

}  // namespace atomesh::test
