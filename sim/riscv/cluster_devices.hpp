// The devices of a RISC-V program: the host's, and the registers of atomesh_cluster_devices.v that
// act on the CPUs.
#pragma once

#include "sim/model/engine/device_pins.hpp"
#include "sim/program/host_devices.hpp"
#include "sim/riscv/cpu_tile.hpp"

namespace atomesh::sim::riscv {

class ClusterDevices final : public ZeroWaitDevices {
 public:
  ClusterDevices(HostDevices& host, Address entry) : host_(host), reset_vector_(entry) {}

  std::optional<Word> serve(const Command& command) override;

  [[nodiscard]] ClusterSignals signals(tb::Cycle now) const {
    return {reset_vector_, now >= release_, now == flush_};
  }

 private:
  HostDevices& host_;
  Address reset_vector_;
  tb::Cycle release_ = tb::kNever;
  tb::Cycle flush_ = tb::kNever;
};

}  // namespace atomesh::sim::riscv
