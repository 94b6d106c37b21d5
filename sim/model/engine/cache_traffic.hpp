// Follows which caches exchange flits with the network.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "gen/hardware/netlist.hpp"
#include "tb/core_port.hpp"

namespace atomesh::sim {

class CacheTraffic {
 public:
  /// The caches are the first units, and no link joins two of them.
  CacheTraffic(const gen::Netlist& netlist, unsigned cores) : quiet_since_(cores) {
    for (const gen::Link& link : netlist.links) {
      lower_unit_.push_back(static_cast<tb::CoreId>(std::min(link.from.unit, link.to.unit)));
    }
  }

  /// Takes the links on which a flit is offered in cycle `now`.
  void note(std::span<const std::uint32_t> links, tb::Cycle now) {
    with_flits_.clear();
    for (const std::uint32_t link : links) {
      if (const tb::CoreId unit = lower_unit_[link]; unit < quiet_since_.size()) {
        with_flits_.push_back(unit);
        quiet_since_[unit] = now + 1;
      }
    }
  }

  [[nodiscard]] std::span<const tb::CoreId> with_flits() const { return with_flits_; }
  [[nodiscard]] tb::Cycle quiet_since(tb::CoreId core) const { return quiet_since_[core]; }

 private:
  std::vector<tb::CoreId> lower_unit_;  ///< By link.
  std::vector<tb::CoreId> with_flits_;
  std::vector<tb::Cycle> quiet_since_;
};

}  // namespace atomesh::sim
