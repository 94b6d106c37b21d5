// Counts requests, commits and aborts, and charges each cycle of each core to one part.
#pragma once

#include <vector>

#include "tb/design.hpp"
#include "tb/driver/outcome.hpp"
#include "tb/history/row.hpp"

namespace atomesh::tb {

class Ledger {
 public:
  explicit Ledger(unsigned cores) : accounts_(cores) {}

  void phase_changed(CoreId core, Phase phase, Cycle since);

  /// The core offers an outermost `begin`.
  void attempt_began(CoreId core, Cycle now);
  void answered(const Row& row);

  /// The core is idle from now on.
  void committed_serially() { ++totals_.serial_commits; }
  void ended(CoreId core, Cycle now);

  [[nodiscard]] std::uint64_t requests() const { return totals_.requests; }

  /// The counts, for a run that has got as far as `now`. An attempt that is still open, and not
  /// known to be doomed, counts as if it committed.
  [[nodiscard]] Outcome close(Cycle now) const;

 private:
  struct Account {
    CoreStatistics statistics;
    CycleParts at_stake;  ///< The present attempt's share of `statistics`, lost if it aborts.
    bool lost = false;    ///< The latest attempt is doomed or has aborted.
    bool ended = false;
    Phase phase = Phase::Plain;
    Cycle charged = 0;  ///< All cycles before this one have been charged.

    void charge_until(Cycle cycle);
    void lose_attempt();
  };

  std::vector<Account> accounts_;
  Outcome totals_;
};

}  // namespace atomesh::tb
