// The responses of a program's devices, with which a part of its run can be repeated without
// reading any input again.
#pragma once

#include <optional>
#include <vector>

#include "tb/cpu_ports.hpp"

namespace atomesh::sim {

struct DeviceLog {
  using Response = std::optional<tb::Word>;

  /// The response to a command: from the log if that is ahead of the run, else from `perform`.
  Response serve(const tb::Devices::Command& command, const auto& perform) {
    if (!is_on) return perform(command);
    if (served == responses.size()) {
      responses.push_back(perform(command));
    } else if (command.writes) {
      perform(command);  // It may end the program. All input comes through reads.
    }
    return responses[served++];
  }

  bool is_on = false;
  std::vector<Response> responses;
  std::size_t served = 0;
};

}  // namespace atomesh::sim
