// The ports that users connect.
#pragma once

#include <string>
#include <vector>

#include "gen/config/system.hpp"

namespace atomesh::gen {

/// Its name ends in _i or _o, which is its direction.
struct Port {
  std::string name;
  unsigned width = 1;
  std::string_view meaning;  ///< For those that users connect.

  [[nodiscard]] bool is_input() const { return name.ends_with("_i"); }
  bool operator==(const Port&) const = default;
};

/// One core's port, as the cache has it. The top has one vector for each, core 0 in the low bits.
std::vector<Port> core_port();

/// One core's port to its instruction cache; empty unless the system has those.
std::vector<Port> fetch_port(const System& system);

/// One bank's AXI4 master; empty unless the system has it. The top has one vector for each.
std::vector<Port> axi_port(const System& system);

/// The plain VCI port to the devices; empty unless the system has it. The top shows that of bank 0.
std::vector<Port> device_port(const System& system);

}  // namespace atomesh::gen
