// How long transactions took to commit, from a run's history.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "tb/history/row.hpp"

namespace atomesh::sim {

/// One outermost transaction, from its first `begin` through all its attempts.
struct Wait {
  tb::CoreId core = 0;
  tb::Cycle began = 0;
  tb::Cycle cycles = 0;
  std::uint64_t aborts = 0;
  bool ended = false;  ///< It committed or was cancelled before the run stopped.
};

/// "1200 cycles and 3 aborts on core 2".
std::string in_words(const Wait& wait);

/// The longest, and of those the first.
std::optional<Wait> worst_of(const std::vector<Wait>& waits);

class WaitMeter final : public tb::HistorySink {
 public:
  explicit WaitMeter(unsigned cores) : present_(cores), worst_(cores) {}

  void initial(tb::Address /*address*/, tb::Word /*value*/) override {}
  void add(const tb::Row& row) override;

  /// The longest wait of each core that began a transaction, in a run that stopped at `end`.
  [[nodiscard]] std::vector<Wait> worst_waits(tb::Cycle end) const;

 private:
  std::vector<std::optional<Wait>> present_;
  std::vector<std::optional<Wait>> worst_;
};

}  // namespace atomesh::sim
