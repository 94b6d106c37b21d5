#include "gen/hardware/top_ports.hpp"

#include <algorithm>

#include "gen/hardware/encodings.hpp"

namespace atomesh::gen {

Interface top_interface(const System& system) {
  Interface top{.module = std::string(kTopModule), .ports = {{"ready_o"}}};
  for (const Port& port : core_port() + fetch_port(system))
    top.ports.push_back({port.name, port.width * system.cores});
  for (const Port& port : axi_port(system))
    top.ports.push_back({port.name, port.width * system.banks});
  top.ports = top.ports + device_port(system);
  return top;
}

Interface harness_interface(const System& system, const Netlist& netlist) {
  unsigned stalls = 0;
  for (const Link& link : netlist.links) stalls = std::max(stalls, link.stall_bit + 1);
  const unsigned observed = observation_offsets(netlist).back();

  Interface top = top_interface(system);
  top.parameters = {{"STALL_W", std::to_string(stalls)}, {"OBSERVE_W", std::to_string(observed)}};
  top.ports.insert(top.ports.end(),
                   {{"stall_i", stalls}, {"moved_o", stalls}, {"observe_o", observed}});
  return top;
}

std::vector<unsigned> observation_offsets(const Netlist& netlist) {
  std::vector<unsigned> offsets{0};
  for (const Unit& unit : netlist.units) {
    const Interface& kind = netlist.kinds[unit.kind];
    const unsigned width = kind.ports[kind.index_of("observe_o")].width;
    offsets.push_back(offsets.back() + (width == 1 ? 1 : (width + 31) / 32 * 32));
  }
  return offsets;
}

}  // namespace atomesh::gen
