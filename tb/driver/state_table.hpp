// The states that the cores have been in recently, so that the watchdog can tell a loop from work.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "tb/driver/core_state.hpp"

namespace atomesh::tb {

enum class Novelty : std::uint8_t {
  New,       ///< Never seen.
  Old,       ///< Seen, but not in this epoch.
  Repeated,  ///< Seen in this epoch: the core has gone round a loop since it began.
};

class StateTable {
 public:
  /// Records that the core, in its present state and after its latest response, chose `action`.
  Novelty record(CoreId core, const CoreState& state, const Action& action, std::uint64_t epoch);

  /// Once full, it must be cleared before the next record().
  [[nodiscard]] bool full() const { return count_ == kSlots / 2; }
  void clear();

 private:
  static constexpr std::size_t kSlots = std::size_t{1} << 17;

  struct Slot {
    std::uint64_t signature = 0;  ///< 0 while the slot is empty.
    std::uint64_t epoch = 0;
  };

  std::vector<Slot> slots_{kSlots};
  std::size_t count_ = 0;
};

}  // namespace atomesh::tb
