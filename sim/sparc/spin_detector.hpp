// Finds the loop in which a core waits on the RTL, so that the driver can park it.
#pragma once

#include <optional>

#include "sim/sparc/isa/cpu.hpp"
#include "tb/cpu_ports.hpp"

namespace atomesh::sim::sparc {

/// It marks a state of the processor in a cycle in which the caches are idle, and watches for that
/// state to return, by Brent's algorithm. A hit changes nothing in an idle cache but the order of
/// replacement, which each iteration leaves as the previous one did. So if no flit has come or
/// gone, the caches are in the same state as well.
class SpinDetector {
 public:
  explicit SpinDetector(tb::CoreId core) : core_(core) {}

  /// The core has done something that a wait loop does not.
  void reset() {
    mark_.reset();
    instructions_ = 0;
    span_ = kFirstSpan;
  }

  /// Call this with each response `ok` outside a transaction.
  void answered(const tb::Request& request, tb::Value value);

  /// Call this before each instruction outside a transaction, once it has been fetched. Returns the
  /// loop's period after two iterations of equal length, and then starts afresh.
  std::optional<tb::Cycle> find_period(const Cpu& cpu, const tb::CpuPorts& ports, tb::Cycle now);

 private:
  static constexpr std::uint64_t kFirstSpan = 16;

  tb::CoreId core_;
  std::optional<Cpu> mark_;
  tb::Cycle last_at_mark_ = 0;
  tb::Cycle last_period_ = 0;
  std::uint64_t instructions_ = 0;   ///< Since `last_at_mark_`.
  std::uint64_t span_ = kFirstSpan;  ///< The instructions after which the mark moves on.
};

}  // namespace atomesh::sim::sparc
