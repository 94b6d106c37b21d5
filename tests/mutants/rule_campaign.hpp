// Makes runs on a rule mutant until one fails.
#pragma once

#include <list>
#include <optional>
#include <set>

#include "flows/mutate/run_plan.hpp"
#include "flows/mutate/trial.hpp"
#include "tests/mutants/mutant.hpp"

namespace atomesh::test {

/// A run that a user can make with `atomesh run`.
using Killer = flows::Call;
using flows::mutate::system_of;

/// The path of one of the files in streams/.
std::string stream(std::string_view name);

/// In the order in which they are tried. The first few are all on one system.
std::vector<Killer> killers(const std::string& protocol);
std::vector<Killer> policy_killers();

struct Kill {
  flows::mutate::Fate fate;
  std::string command;
  std::string message;
};

class Campaign {
 public:
  /// The mutants must outlive it.
  Campaign(const Mutants& mutants, std::vector<Killer> runs);

  /// Takes one of those mutants. Throws std::logic_error if the run that kills it also fails
  /// without it.
  std::optional<Kill> hunt(const Mutant& mutant);

 private:
  tb::Outcome run(const Killer& killer, const Mutant* mutant);

  const Mutants& mutants_;
  std::vector<Killer> runs_;
  std::list<std::pair<gen::System, flows::mutate::MutableModel>> models_;
  std::set<const Killer*> known_to_pass_;
};

}  // namespace atomesh::test
