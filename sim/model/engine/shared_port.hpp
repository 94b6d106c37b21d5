// The RTL of atomesh_axi_share, between the banks' AXI masters and the DRAM's one port.
#pragma once

#include <optional>
#include <vector>

#include "sim/model/engine/fabric.hpp"

namespace atomesh::sim {

/// Nothing unless several banks have to share a DRAM.
std::optional<gen::Interface> shared_port_interface(const gen::System& system);

/// It adds no cycle, so within each the requests are gathered, the DRAM answers them, and the
/// answers are scattered.
class SharedPort {
 public:
  /// The module is the last of `compiled.interfaces`.
  SharedPort(const Compiled& compiled, void* context, const Fabric& fabric);

  /// On the DRAM's side.
  [[nodiscard]] Pin pin(const gen::Port& port) const {
    return {instance_.port(port.name), 0, port.width};
  }

  void reset();
  /// The DRAM's side follows the banks' outputs.
  void gather();
  /// The banks' inputs follow the DRAM's side.
  void scatter();
  void tick() const { clock_.tick(); }

 private:
  struct Wire {
    Pin from, to;
    unsigned width;
  };

  /// A valid and its payload, or a ready alone.
  struct Bundle {
    Wire handshake;
    std::vector<Wire> payload;
  };

  static void carry(const std::vector<Bundle>& bundles);

  Instance instance_;
  Instance::Clock clock_;
  std::vector<Bundle> from_banks_, to_banks_;
};

}  // namespace atomesh::sim
