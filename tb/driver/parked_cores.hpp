// Skips the wait loops of cores, without changing any cycle count.
#pragma once

#include <optional>
#include <tuple>
#include <vector>

#include "tb/driver/core_state.hpp"

namespace atomesh::tb {

/// A core's place in the order in which the driver lets the cores act.
struct Turn {
  Cycle cycle = 0;
  bool is_scheduled = false;  ///< The cores that have got a response come first.
  CoreId core = 0;

  static Turn after_all(Cycle cycle) { return {cycle, true, ~CoreId{0}}; }

  bool operator<(const Turn& other) const {
    return std::tie(cycle, is_scheduled, core) <
           std::tie(other.cycle, other.is_scheduled, other.core);
  }
};

/// A parked core does not act, so its caches are idle, and cost the engine nothing. It cannot just
/// go on when a flit comes: even a load that hits can delay a snoop. So first the core and its
/// caches replay what the skipped cycles leave of a period.
class ParkedCores {
 public:
  ParkedCores(Design& design, std::vector<CoreState>& cores)
      : design_(design), ports_(design.cpu_ports()), cores_(cores), loops_(cores.size()) {}

  /// False if the core must run on.
  bool park(CoreId core, Cycle period, Cycle now);
  void refuse_from_now_on() { refuses_ = true; }

  [[nodiscard]] bool empty() const { return parked_.empty(); }
  [[nodiscard]] CoreId any() const { return parked_.back(); }
  [[nodiscard]] bool all_are_due(Cycle now) const {
    return !empty() && (now >= deadline() || cores_[any()].program->unparks_all());
  }
  /// A parked core to which a flit is offered in this cycle.
  [[nodiscard]] std::optional<CoreId> next_with_flit() const;
  /// The cycle in which all are due at the latest.
  [[nodiscard]] Cycle deadline() const { return empty() ? kNever : ports_->parks_until(); }

  /// Brings the core to where its turns before `present` would have left it. Returns its next turn,
  /// or nothing if it has a request outstanding.
  std::optional<Turn> catch_up(CoreId core, Turn present);

 private:
  struct Loop {
    Cycle parked = 0;
    Cycle period = 0;
  };

  Design& design_;
  CpuPorts* ports_;
  std::vector<CoreState>& cores_;
  std::vector<std::optional<Loop>> loops_;  ///< By core.
  std::vector<CoreId> parked_;
  bool refuses_ = false;
};

}  // namespace atomesh::tb
