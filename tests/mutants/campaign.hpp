// Runs a regression on each mutant of one protocol, until a run fails.
#pragma once

#include <list>

#include "tests/mutants/copy.hpp"

namespace atomesh::test {

/// A run that a user can make with `atomesh run`.
struct Killer {
  std::string workload;
  std::map<std::string, std::string> flags;  ///< Of the system, laid over a scenario's own.
  std::map<std::string, std::string> set;
  std::uint64_t seed = 1;

  [[nodiscard]] std::string command() const;
};

/// The path of one of the files in streams/.
std::string stream(std::string_view name);

/// In the place of a protocol's name: what a policy's module adds to write-back.
inline constexpr const char* kPolicies = "policies";

/// In the order in which they are tried. The first few are all on one system.
std::vector<Killer> killers(const std::string& protocol);

/// What has killed a mutant, in the order of the campaign's report.
enum class Fate {
  Assertion,  ///< Of the RTL.
  Checker,    ///< The history checker, the final check, or the driver's rules of the port.
  OwnCheck,   ///< Of a workload or a stream.
  Watchdog,
  Cycles,  ///< Every run has passed, but not in the product's time.
  Survived,
};

struct Trial {
  Fate fate = Fate::Survived;
  std::string command;  ///< Of the first run that showed it.
  std::string message;

  [[nodiscard]] bool killed() const { return fate < Fate::Cycles; }
};

class Campaign {
 public:
  explicit Campaign(const std::string& protocol);
  /// For a feature that the protocols' runs leave off.
  Campaign(Mutants rules, const std::vector<Killer>& runs);
  Campaign(const Campaign&) = delete;
  Campaign& operator=(const Campaign&) = delete;

  /// Those that undo a rule, and then those of the tables.
  [[nodiscard]] const Mutants& mutants() const { return mutants_; }
  [[nodiscard]] bool undoes_rule(const Mutant& mutant) const {
    return &mutant < mutants_.data() + rules_;
  }

  /// Throws std::logic_error if a run fails with no mutant selected.
  Trial hunt(const Mutant& mutant);

  /// What one of the killers gives with no mutant selected.
  const MutableCopy::RunResult& unmutated(std::size_t killer);

 private:
  struct Job {
    Killer killer;
    sim::RunOptions options;
    MutableCopy* copy = nullptr;
    std::optional<MutableCopy::RunResult> unmutated;
  };

  void add_jobs(const std::vector<Killer>& runs);

  Mutants mutants_;
  std::size_t rules_ = 0;
  std::list<MutableCopy> copies_;
  std::vector<Job> jobs_;
};

gen::System system_of(const Killer& killer);

}  // namespace atomesh::test
