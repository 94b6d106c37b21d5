#include "gen/emit/top.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "gen/emit/verilog.hpp"

namespace atomesh::gen {
namespace {

unsigned observation_width(const Netlist& netlist, const Unit& unit) {
  const Interface& kind = netlist.kinds[unit.kind];
  return kind.ports[kind.index_of("observe_o")].width;
}

std::string slice(std::string_view vector, unsigned offset, unsigned width) {
  if (width == 1) return fmt::format("{}[{}]", vector, offset);
  return fmt::format("{}[{}:{}]", vector, offset + width - 1, offset);
}

/// What one port is connected to, from its low bits up.
using Lanes = std::vector<std::string>;

std::string joined(Lanes lanes) {
  if (lanes.size() <= 1) return lanes.empty() ? "" : std::move(lanes.front());
  return fmt::format("{{\n          {}}}",
                     fmt::join(lanes.rbegin(), lanes.rend(), ",\n          "));
}

/// The top's body, as it grows: what each port of each unit is connected to.
class TopBody {
 public:
  TopBody(const Hardware& hardware, const Netlist& netlist)
      : hardware_(hardware), netlist_(netlist), signals_(netlist.units.size()) {}

  std::string links() {
    std::string text;
    for (std::size_t index = 0; index < netlist_.links.size(); ++index) {
      const auto& [plane, from, to] = netlist_.links[index];
      const std::string port = fmt::format("{}_{}", netlist_.units[from.unit].name, from.port);
      const std::string wire = from.lane ? fmt::format("{}_{}", port, *from.lane) : port;
      const std::string flit = port + "_flit";
      const bool drives_flit = from.lane.value_or(0) == 0;
      text += fmt::format("  wire {0}_valid, {0}_ready;\n", wire);
      if (drives_flit) {
        text += fmt::format("  wire {}{};\n", range_of(hardware_.flit_width(plane)), flit);
      }
      const auto gated = [&](std::string_view signal) {
        return fmt::format("{}_{} && !stall[{}]", wire, signal, index);
      };
      connect(from, "_valid_o", {wire + "_valid", gated("ready"), drives_flit ? flit : ""});
      connect(to, "_valid_i", {gated("valid"), wire + "_ready", flit});
    }
    return text;
  }

  /// After links(). A port that nothing else claims is tied to zero, or left unused.
  std::string unit(std::size_t index, unsigned observation_offset) {
    const Unit& unit = netlist_.units[index];
    const Interface& kind = netlist_.kinds[unit.kind];
    std::vector<std::string> signals;
    for (Lanes& lanes : signals_[index]) signals.push_back(joined(std::move(lanes)));
    signals.resize(kind.ports.size());
    const auto signal = [&](std::string_view port) -> std::string& {
      return signals[kind.index_of(port)];
    };
    if (kind.ports[0].is_input()) {
      signals[0] = fmt::format("{}'d{}", kind.ports[0].width, unit.identity);
    }
    signal("observe_o") =
        slice("unused_observe", observation_offset, observation_width(netlist_, unit));
    if (unit.kind <= Netlist::kBankKind) {
      signal("now_i") = "now_q";
      signal("ready_o") = fmt::format("ready[{}]", index);
    }
    const System& system = hardware_.system;
    const auto share = [&](const std::vector<Port>& ports, unsigned units) {
      for (const Port& port : ports) {
        signal(port.name) =
            units == 1 ? port.name : slice(port.name, unit.identity * port.width, port.width);
      }
    };
    if (unit.kind == Netlist::kCacheKind) share(core_port() + fetch_port(system), system.cores);
    if (unit.kind == Netlist::kCacheKind && system.uses_axi()) {
      signal("memory_failed_i") = "|axi_error_o";
    }
    if (unit.kind == Netlist::kBankKind) share(axi_port(system), system.banks);
    if (unit.kind == Netlist::kBankKind && unit.identity == 0) share(device_port(system), 1);

    const std::string spare = "unused_" + unit.name;
    unsigned spare_bits = 0;
    std::vector<Connection> connections;
    connections.reserve(kind.ports.size());
    for (const Port& port : kind.ports) {
      if (std::string& claimed = signals[connections.size()]; !claimed.empty()) {
        connections.push_back({port.name, std::move(claimed)});
      } else if (port.is_input()) {
        connections.push_back({port.name, fmt::format("{}'d0", port.width)});
      } else {
        connections.push_back({port.name, slice(spare, spare_bits, port.width)});
        spare_bits += port.width;
      }
    }

    std::vector<Parameter> parameters = kind.parameters;
    parameters.insert(parameters.end(), unit.trimming.begin(), unit.trimming.end());
    return (spare_bits == 0 ? "\n" : fmt::format("\n  wire [{}:0] {};\n", spare_bits - 1, spare)) +
           instance(kind.module, parameters, "u_" + unit.name, connections);
  }

 private:
  /// A link's valid, ready and flit follow each other among a unit's ports. Lanes come in order.
  void connect(const LinkEnd& end, std::string_view valid, std::array<std::string, 3> signals) {
    const Interface& kind = netlist_.kinds[netlist_.units[end.unit].kind];
    signals_[end.unit].resize(kind.ports.size());
    std::size_t port = kind.index_of(end.port + std::string(valid));
    for (std::string& signal : signals) {
      if (!signal.empty()) signals_[end.unit][port].push_back(std::move(signal));
      ++port;
    }
  }

  const Hardware& hardware_;
  const Netlist& netlist_;
  std::vector<std::vector<Lanes>> signals_;  ///< By unit and port.
};

constexpr std::string_view kTopText = R"(module atomesh_top (
`ifdef ATOMESH_HARNESS
{harness_ports},
`endif
{ports}
);
  wire [{last_endpoint}:0] ready;
  assign ready_o = &ready;

  reg [`ATOMESH_TIME_W-1:0] now_q;
  always @(posedge clk_i) now_q <= rst_i ? {{`ATOMESH_TIME_W{{1'b0}}}} : now_q + 1'b1;

  // Only a test harness stalls links, or looks at what the units report.
  wire [{last_link}:0] stall;
  wire [{last_observed}:0] unused_observe;
`ifdef ATOMESH_HARNESS
  assign stall = stall_i;
  assign observe_o = unused_observe;
`else
  assign stall = 0;
`endif

  // Each link is named for its sender.
{links}{units}endmodule
)";

}  // namespace

Interface top_interface(const System& system) {
  Interface top{.module = std::string(kTopModule), .ports = {{"ready_o"}}};
  for (const Port& port : core_port() + fetch_port(system))
    top.ports.push_back({port.name, port.width * system.cores});
  for (const Port& port : axi_port(system))
    top.ports.push_back({port.name, port.width * system.banks});
  top.ports = top.ports + device_port(system);
  return top;
}

std::vector<Port> harness_ports(const Netlist& netlist) {
  return {{"stall_i", static_cast<unsigned>(netlist.links.size())},
          {"observe_o", observation_offsets(netlist).back()}};
}

std::vector<unsigned> observation_offsets(const Netlist& netlist) {
  std::vector<unsigned> offsets{0};
  for (const Unit& unit : netlist.units) {
    const unsigned width = observation_width(netlist, unit);
    offsets.push_back(offsets.back() + (width == 1 ? 1 : (width + 31) / 32 * 32));
  }
  return offsets;
}

std::string emit_top(const Hardware& hardware, const Netlist& netlist) {
  const System& system = hardware.system;
  std::vector<Port> ports = top_interface(system).ports;
  ports.insert(ports.begin(), {{"clk_i"}, {"rst_i"}});

  TopBody body(hardware, netlist);
  const std::string links = body.links();
  const std::vector<unsigned> offsets = observation_offsets(netlist);
  std::string units;
  for (std::size_t index = 0; index < netlist.units.size(); ++index) {
    units += body.unit(index, offsets[index]);
  }

  const std::string network =
      system.uses_bus() ? "bus" : fmt::format("{}x{} mesh", system.mesh.width, system.mesh.height);
  return source_file(
      fmt::format("// The memory system: {} core port(s) and {} bank(s) on a {} of three "
                  "planes.\n// README.md describes the ports and the address map.\n",
                  system.cores, system.banks, network),
      fmt::format(
          kTopText,
          fmt::arg("harness_ports", fmt::join(port_declarations(harness_ports(netlist)), ",\n")),
          fmt::arg("ports", fmt::join(port_declarations(ports), ",\n")),
          fmt::arg("last_endpoint", system.cores + system.banks - 1),
          fmt::arg("last_link", netlist.links.size() - 1),
          fmt::arg("last_observed", offsets.back() - 1), fmt::arg("links", links),
          fmt::arg("units", units)));
}

}  // namespace atomesh::gen
