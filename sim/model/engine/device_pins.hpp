// A plain VCI target on the design's device port, for the harness's devices.
#pragma once

#include "sim/model/engine/fabric.hpp"

namespace atomesh::sim {

/// Devices that respond in the cycle of the command.
class ZeroWaitDevices : public tb::Devices {};

/// It takes a command at once, and offers the response from the next cycle on, or for
/// ZeroWaitDevices in the same cycle. Injected stalls keep a command waiting.
class DevicePins {
 public:
  DevicePins(const gen::System& system, const Fabric& fabric, const Stalls& stalls);

  /// Until then no command is taken.
  void attach(tb::Devices& devices) {
    devices_ = &devices;
    has_zero_wait_ = dynamic_cast<ZeroWaitDevices*>(&devices) != nullptr;
  }

  /// Forgets the response that is due.
  void reset();

  /// Drives the port for the coming clock edge, and does what that edge will do.
  void serve(tb::Cycle cycle);

 private:
  Pin cmdval_, cmdack_, address_, be_, cmd_, wdata_, srcid_;
  Pin rspval_, rspack_, rdata_, rerror_, rsrcid_;
  Stalls stalls_;
  tb::Devices* devices_ = nullptr;
  bool has_zero_wait_ = false;
  bool responding_ = false;
};

}  // namespace atomesh::sim
