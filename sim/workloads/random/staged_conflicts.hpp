// The random tester's conflicts that are staged, and not left to chance.
#pragma once

#include <memory>
#include <vector>

#include "sim/workloads/random/fresh_words.hpp"
#include "sim/workloads/random/pool.hpp"

namespace atomesh::sim::workloads {

/// A missed conflict shows in a history only if two cores use the same bytes, and the transaction
/// then commits. By chance that hardly ever happens to a line in a rare state, such as one that was
/// dirty before the transaction read it.
///
/// So now and then the cores pair up for a round of conflicts. In each, a holder brings a line into
/// some state and keeps its transaction open, while a rival accesses the same word. A round has
/// every combination of the holder's steps and the rival's access, in a random order.
class StagedConflicts {
 public:
  /// A round begins after every `period` requests of all cores together. A period of 0 is never.
  struct Rates {
    unsigned period = 0;
    unsigned abort_percent = 0;
    unsigned release_percent = 0;
  };

  StagedConflicts(const tb::Platform& platform, Rates rates, const Pool& pool, FreshWords& fresh);

  /// To be called after each operation of a core, with the requests that it took.
  void count(Core& core, std::uint64_t requests, bool was_last);

  [[nodiscard]] bool is_due() const { return unpaired_ != nullptr || !round_.empty(); }

  /// Plays one side of one conflict.
  Task<> take_part(Core& core);

 private:
  enum class Access : std::uint8_t { None, Read, Write };

  struct Conflict {
    Access before;  ///< The holder's, ahead of its transaction.
    Access holder;
    bool evicts;  ///< The holder then overfills the line's set.
    Access rival;

    Address word = 0;
    bool is_paired = false;
    bool rival_may_start = false;
    bool rival_is_done = false;
  };

  void begin_round(RandomGenerator& rng);
  Task<> play_holder(Core& core, std::shared_ptr<Conflict> conflict);
  Task<> play_rival(Core& core, std::shared_ptr<Conflict> conflict);
  Task<> access(Core& core, Access kind, Address word);

  Rates rates_;
  const Pool& pool_;
  FreshWords& fresh_word_;
  unsigned ways_;
  unsigned line_bytes_;
  unsigned running_cores_;
  std::uint64_t requests_;  ///< Since the last round began.
  std::vector<Conflict> round_;
  std::shared_ptr<Conflict> unpaired_;  ///< Its rival waits for a holder.
};

}  // namespace atomesh::sim::workloads
