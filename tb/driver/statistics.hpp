// Counts requests, commits and aborts, and charges each cycle of each core to one of CycleParts.
#pragma once

#include <vector>

#include "tb/design.hpp"
#include "tb/driver/outcome.hpp"
#include "tb/history/row.hpp"

namespace atomesh::tb {

class Statistics {
 public:
  explicit Statistics(unsigned cores) : accounts_(cores) {}

  void phase_changed(CoreId core, Phase phase, Cycle since);

  /// The core offers a `begin`, at any depth.
  void attempt_began(CoreId core, Cycle now);
  void answered(const Row& row);

  void committed_serially() { ++totals_.serial_commits; }

  /// The core is idle from now on.
  void ended(CoreId core, Cycle now);

  /// All cores have ended, and start again now. The cycles between are left out.
  void resume(Cycle now);

  [[nodiscard]] std::uint64_t requests() const { return totals_.requests; }

  /// The counts, for a run that has got as far as `now`. An attempt that is still open, and not
  /// known to be doomed, counts as if it committed.
  [[nodiscard]] Outcome close(Cycle now) const;

 private:
  struct Account {
    CoreStatistics statistics;
    /// Each open level's cycles, which an abort turns into `wasted`.
    std::vector<CycleParts> speculative;
    bool doomed = false;  ///< Set until the abort response says how many levels are lost.
    bool ended = false;
    Phase phase = Phase::Plain;
    Cycle charged = 0;  ///< All cycles before this one have been charged.

    void charge_until(Cycle cycle);
    void lose_levels(std::size_t kept);
    void end_level(bool commits_to_memory);
  };

  [[nodiscard]] Cycle last_cycle(Cycle now) const;

  std::vector<Account> accounts_;
  Outcome totals_;
};

}  // namespace atomesh::tb
