#include "sim/model/engine/shared_port.hpp"

namespace atomesh::sim {
namespace {

/// The share's end of a port of the banks: bank_awvalid_i for axi_awvalid_o.
std::string facing_name(const gen::Port& port) {
  std::string name = "bank" + port.name.substr(port.name.find('_'));
  name.back() = port.is_input() ? 'o' : 'i';
  return name;
}

}  // namespace

std::optional<gen::Interface> shared_port_interface(const gen::System& system) {
  if (!system.uses_axi() || system.banks == 1) return std::nullopt;
  gen::Interface share{.module = "atomesh_axi_share", .ports = gen::axi_port(system)};
  for (const gen::Port& port : gen::axi_port(system)) {
    share.ports.push_back({facing_name(port), port.width * system.banks});
  }
  return share;
}

SharedPort::SharedPort(const Compiled& compiled, void* context, const Fabric& fabric)
    : instance_(compiled, compiled.interfaces.size() - 1, context, "axi_share"),
      clock_(instance_.clock()) {
  const gen::System& system = compiled.hardware.system;
  // A channel's payload follows its valid. The simulated DRAM never fails.
  for (unsigned bank = 0; bank < system.banks; ++bank) {
    for (const gen::Port& port : gen::axi_port(system)) {
      if (port.name.starts_with("axi_error")) continue;
      const Pin own(instance_.port(facing_name(port)), std::size_t{bank} * port.width, port.width);
      const Pin other = fabric.bank_pin(bank, port);
      const Wire wire =
          port.is_input() ? Wire{own, other, port.width} : Wire{other, own, port.width};
      std::vector<Bundle>& bundles = port.is_input() ? to_banks_ : from_banks_;
      const auto has = [&](const char* word) { return port.name.find(word) != std::string::npos; };
      if (has("valid") || has("ready")) {
        bundles.push_back({.handshake = wire});
      } else {
        bundles.back().payload.push_back(wire);
      }
    }
  }
}

void SharedPort::reset() {
  instance_.set_reset(true);
  tick();
  instance_.set_reset(false);
}

void SharedPort::gather() {
  carry(from_banks_);
  instance_.settle();
}

void SharedPort::scatter() {
  instance_.settle();
  carry(to_banks_);
}

void SharedPort::carry(const std::vector<Bundle>& bundles) {
  for (const auto& [handshake, payload] : bundles) {
    const bool is_high = handshake.from.is_set();
    if (is_high != handshake.to.is_set()) handshake.to.set(is_high ? 1 : 0);
    if (!is_high) continue;
    for (const auto& [from, to, width] : payload) to.fill(from, width);
  }
}

}  // namespace atomesh::sim
