// A system as units and links. The tiled engine is wired from this, as atomesh_top.v wires itself.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gen/hardware/hardware.hpp"
#include "gen/hardware/ports.hpp"

namespace atomesh::gen {

struct Parameter {
  std::string name;
  std::string value;
  bool operator==(const Parameter&) const = default;
};

/// A module as its users see it. Each has clk_i and rst_i besides these ports.
struct Interface {
  std::string module;
  std::vector<Parameter> parameters;
  std::vector<Port> ports;

  [[nodiscard]] std::size_t index_of(std::string_view port) const;
  bool operator==(const Interface&) const = default;
};

struct Unit {
  std::string name;
  std::string instance;  ///< Its hierarchical name in atomesh_top.
  std::size_t kind;      ///< Index into Netlist::kinds.
  /// The constant on its first port, if that is an input: a node's number, or a router's position.
  unsigned identity;
};

/// Ports `<port>_valid`, `<port>_ready` and `<port>_flit` of a unit.
struct LinkEnd {
  std::size_t unit;
  std::string port;
  /// On the bus, those ports are vectors with a lane for each link. Only an output's flit is not:
  /// all lanes share it.
  std::optional<unsigned> lane;
};

struct Link {
  Plane plane;
  LinkEnd from;
  LinkEnd to;
  unsigned stall_bit;  ///< In the top's `stall_i`.
};

struct Netlist {
  explicit Netlist(const Hardware& hardware);

  static constexpr std::size_t kCacheKind = 0;
  static constexpr std::size_t kBankKind = 1;

  /// The cache, the bank, and then the bus, or a router for each width of flit.
  std::vector<Interface> kinds;
  /// The caches in order, then the banks, then the bus or the routers.
  std::vector<Unit> units;
  std::vector<Link> links;
};

}  // namespace atomesh::gen
