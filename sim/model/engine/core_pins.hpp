// One core's port, between the harness's requests and the bits on the wires.
#pragma once

#include <array>

#include "sim/model/engine/fabric.hpp"
#include "tb/core_port.hpp"

namespace atomesh::sim {

class CorePins {
 public:
  CorePins(const Fabric& fabric, tb::CoreId core);

  /// Raises req_valid. The port is ready whenever nothing is outstanding, so one cycle is enough.
  void offer(const tb::Request& request);
  void withdraw() { valid_.set(0); }

  [[nodiscard]] bool responding() const { return answering_.is_set(); }
  [[nodiscard]] tb::Response response() const;
  [[nodiscard]] bool abort_line() const { return abort_.is_set(); }

  /// The outputs that mean something in this cycle, for comparison.
  [[nodiscard]] std::array<std::uint64_t, 2> outputs() const {
    const std::uint64_t flags = ready_.get() | answering_.get() << 1 | abort_.get() << 2;
    if (!responding()) return {flags, 0};
    return {flags | status_.get() << 8 | depth_.get() << 32, rdata_.get()};
  }

 private:
  Pin valid_, ready_, op_, address_, size_, wdata_, uncached_, resume_;
  Pin answering_, status_, rdata_, depth_, abort_;
  tb::CoreId core_;

  // Where the outstanding request's value lies on the data wires.
  unsigned lane_shift_ = 0;
  tb::Value value_mask_ = 0;
};

}  // namespace atomesh::sim
