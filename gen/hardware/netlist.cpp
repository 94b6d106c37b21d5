#include "gen/hardware/netlist.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "gen/hardware/encodings.hpp"

namespace atomesh::gen {
namespace {

void add_link_ports(Interface& unit, std::string_view port, bool sends, unsigned flit_width,
                    unsigned lanes = 1) {
  const char along = sends ? 'o' : 'i';
  const char against = sends ? 'i' : 'o';
  unit.ports.push_back({fmt::format("{}_valid_{}", port, along), lanes});
  unit.ports.push_back({fmt::format("{}_ready_{}", port, against), lanes});
  unit.ports.push_back({fmt::format("{}_flit_{}", port, along), flit_width * (sends ? 1 : lanes)});
}

bool sent_by_caches(Plane plane) { return plane != Plane::Forward; }

Interface endpoint(const Hardware& hardware, bool is_cache) {
  const unsigned report = is_cache ? hardware.l1_report.width()
                                   : hardware.bank_report.width() + hardware.memory_report.width();
  Interface unit{.module = is_cache ? "atomesh_l1_unit" : "atomesh_bank_unit",
                 .ports = {{"id_i", hardware.widths.id},
                           {"now_i", Widths::kTime},
                           {"ready_o"},
                           {"observe_o", hardware.rest.width() + report}}};
  if (is_cache) unit.ports = unit.ports + core_port() + fetch_port(hardware.system);
  if (is_cache && hardware.system.uses_axi()) unit.ports.push_back({"memory_failed_i"});
  if (!is_cache) unit.ports = unit.ports + axi_port(hardware.system) + device_port(hardware.system);
  for (const Plane plane : kPlanes) {
    add_link_ports(unit, name(plane), sent_by_caches(plane) == is_cache,
                   hardware.flit_width(plane));
  }
  return unit;
}

Interface router(const Hardware& hardware, Plane plane) {
  const unsigned flit = hardware.flit_width(plane);
  Interface unit{.module = "atomesh_router",
                 .parameters = {{"FLIT_W", std::to_string(flit)}},
                 .ports = {{"position_i", hardware.widths.x + hardware.widths.y}, {"observe_o"}}};
  for (const auto& side : encodings().port.values) {
    add_link_ports(unit, fmt::format("{}_in", side.name), false, flit);
    add_link_ports(unit, fmt::format("{}_out", side.name), true, flit);
  }
  return unit;
}

/// Of the link between a plane and the cache or bank with this index in Netlist::units.
unsigned unit_stall_bit(const System& system, Plane plane, std::size_t unit) {
  return static_cast<unsigned>(plane) * (system.cores + system.banks) + static_cast<unsigned>(unit);
}

/// Of the link that leaves a router. These follow the caches' and banks' bits, five to a router.
unsigned router_stall_bit(const System& system, Plane plane, unsigned node, std::string_view side) {
  const unsigned router =
      static_cast<unsigned>(plane) * system.mesh.width * system.mesh.height + node;
  return 3 * (system.cores + system.banks) + 5 * router + encodings().port.code(side);
}

/// Adds one plane's routers, and its links between them and to the caches and banks.
void add_plane(Netlist& netlist, const Hardware& hardware, Plane plane) {
  const System& system = hardware.system;
  const Interface wanted = router(hardware, plane);
  const auto kind = static_cast<std::size_t>(
      std::find(netlist.kinds.begin(), netlist.kinds.end(), wanted) - netlist.kinds.begin());
  if (kind == netlist.kinds.size()) netlist.kinds.push_back(wanted);

  const auto [width, height] = system.mesh;
  const std::size_t first = netlist.units.size();
  for (unsigned node = 0; node < width * height; ++node) {
    const unsigned x = node % width;
    const unsigned y = node / width;
    const std::size_t self = first + node;

    const auto attach = [&](std::size_t unit, bool sends) {
      const LinkEnd end{unit, std::string(name(plane))};
      const unsigned stall = unit_stall_bit(system, plane, unit);
      netlist.links.push_back(sends ? Link{plane, end, {self, "local_in"}, stall}
                                    : Link{plane, {self, "local_out"}, end, stall});
    };
    if (node < system.cores) attach(node, sent_by_caches(plane));
    if (node < system.banks) attach(system.cores + node, !sent_by_caches(plane));

    const auto join = [&](std::string_view side, std::size_t neighbour, std::string_view facing) {
      netlist.links.push_back({plane,
                               {self, fmt::format("{}_out", side)},
                               {neighbour, fmt::format("{}_in", facing)},
                               router_stall_bit(system, plane, node, side)});
    };
    if (y > 0) join("north", self - width, "south");
    if (x + 1 < width) join("east", self + 1, "west");
    if (y + 1 < height) join("south", self + width, "north");
    if (x > 0) join("west", self - 1, "east");

    netlist.units.push_back(
        {.name = fmt::format("{}_router_{}", name(plane), node),
         .instance =
             fmt::format("g_system.u_{}_mesh.g_row[{}].g_column[{}].u_router", name(plane), y, x),
         .kind = kind,
         .identity = y << hardware.widths.x | x});
  }
}

/// Adds the bus, which has a link to each cache and bank in each plane.
void add_bus(Netlist& netlist, const Hardware& hardware) {
  const System& system = hardware.system;
  const std::size_t self = netlist.units.size();
  Interface bus{.module = "atomesh_bus", .ports = {{"observe_o"}}};
  for (const Plane plane : kPlanes) {
    for (const bool inward : {true, false}) {
      const bool of_caches = sent_by_caches(plane) == inward;
      const unsigned lanes = of_caches ? system.cores : system.banks;
      const std::string port = fmt::format("{}_{}", name(plane), inward ? "in" : "out");
      add_link_ports(bus, port, !inward, hardware.flit_width(plane), lanes);
      for (unsigned lane = 0; lane < lanes; ++lane) {
        const LinkEnd own{self, port, lane};
        const LinkEnd other{of_caches ? lane : system.cores + lane, std::string(name(plane))};
        const unsigned stall = unit_stall_bit(system, plane, other.unit);
        netlist.links.push_back(inward ? Link{plane, other, own, stall}
                                       : Link{plane, own, other, stall});
      }
    }
  }
  netlist.units.push_back(
      {.name = "bus", .instance = "g_system.u_bus", .kind = netlist.kinds.size(), .identity = 0});
  netlist.kinds.push_back(std::move(bus));
}

}  // namespace

std::size_t Interface::index_of(std::string_view port) const {
  for (std::size_t index = 0; index < ports.size(); ++index) {
    if (ports[index].name == port) return index;
  }
  throw std::out_of_range(fmt::format("{} has no port {}", module, port));
}

Netlist::Netlist(const Hardware& hardware)
    : kinds{endpoint(hardware, true), endpoint(hardware, false)} {
  for (unsigned core = 0; core < hardware.system.cores; ++core) {
    units.push_back({.name = fmt::format("l1_{}", core),
                     .instance = fmt::format("g_system.g_core[{}].u_l1", core),
                     .kind = kCacheKind,
                     .identity = core});
  }
  for (unsigned bank = 0; bank < hardware.system.banks; ++bank) {
    units.push_back({.name = fmt::format("bank_{}", bank),
                     .instance = fmt::format("g_system.g_bank[{}].u_bank", bank),
                     .kind = kBankKind,
                     .identity = bank});
  }
  if (hardware.system.uses_bus()) {
    add_bus(*this, hardware);
  } else {
    for (const Plane plane : kPlanes) add_plane(*this, hardware, plane);
  }
}

}  // namespace atomesh::gen
