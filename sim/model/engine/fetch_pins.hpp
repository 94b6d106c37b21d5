// One core's port to its instruction cache.
#pragma once

#include <optional>

#include "sim/model/engine/fabric.hpp"

namespace atomesh::sim {

class FetchPins {
 public:
  FetchPins(const gen::System& system, const Fabric& fabric, tb::CoreId core);

  /// The port is ready whenever nothing is outstanding, so one cycle is enough.
  void offer(tb::Address address, bool fresh);
  void withdraw() { valid_.set(0); }

  /// Keeps the response, if this cycle has it.
  void sample() {
    if (response_.is_set()) fetched_ = {static_cast<tb::Word>(word_.get()), error_.is_set()};
  }
  [[nodiscard]] std::optional<tb::CpuPorts::Fetched> fetched() const { return fetched_; }

  /// The outputs that mean something in this cycle, for comparison.
  [[nodiscard]] std::uint64_t outputs() const {
    return ready_.get() | (response_.is_set() ? 2 | error_.get() << 2 | word_.get() << 3 : 0);
  }

 private:
  Pin valid_, ready_, address_, fresh_, response_, error_, word_;
  tb::CoreId core_;
  std::optional<tb::CpuPorts::Fetched> fetched_;
};

}  // namespace atomesh::sim
