// The tiled engine: one instance a unit, linked in C++, and clocked only while awake.
//
// That is exact because no output of a unit depends on its inputs, and because a unit that says it
// is idle would not change on a clock edge unless a flit came.
#include <cstring>

#include "sim/model/engine/fabric.hpp"

namespace atomesh::sim {
namespace {

class TiledFabric final : public Fabric {
 public:
  TiledFabric(const Compiled& compiled, void* context, const StartOptions& options)
      : compiled_(compiled), stalls_(options), hold_(options.hold) {
    const gen::Netlist& netlist = compiled.netlist;
    for (const gen::Unit& unit : netlist.units) {
      Tile tile{.instance = Instance(compiled, unit.kind, context, unit.name, unit.identity)};
      for (const gen::Port& port : netlist.kinds[unit.kind].ports) {
        if (port.name == "now_i") tile.time = tile.instance.port(port.name);
      }
      tiles_.push_back(std::move(tile));
    }
    for (std::size_t index = 0; index < netlist.links.size(); ++index) {
      const auto& [plane, from, to] = netlist.links[index];
      const Instance& sender = tiles_[from.unit].instance;
      const Instance& receiver = tiles_[to.unit].instance;
      tiles_[from.unit].outputs.push_back({
          .offered = sender.port(from.port + "_valid_o"),
          .taken = sender.port(from.port + "_ready_i"),
          .flit = sender.port(from.port + "_flit_o"),
          .room = receiver.port(to.port + "_ready_o"),
          .arriving = receiver.port(to.port + "_valid_i"),
          .arrival = receiver.port(to.port + "_flit_i"),
          .flit_bytes = Instance::bytes_of(compiled.hardware.flit_width(plane)),
          .receiver = to.unit,
          .link = index,
      });
    }
  }

  [[nodiscard]] Pin core_pin(tb::CoreId core, const gen::Port& port) const override {
    return {tiles_[core].instance.port(port.name), 0, port.width};
  }

  [[nodiscard]] Pin observation(std::size_t unit) const override {
    return {tiles_[unit].instance.port("observe_o"), 0, 1};
  }

  void set_reset(bool level) override {
    for (Tile& tile : tiles_) tile.instance.set_reset(level);
  }

  void tick(Agenda& agenda, Instant now) override {
    // An idle unit offers nothing, so it does not matter whether a receiver is visited here.
    agenda.for_each_awake([&](std::size_t unit) {
      for (const Wire& wire : tiles_[unit].outputs) {
        if (*wire.offered != 0) carry(wire, agenda, now.cycle);
      }
    });

    const auto time = static_cast<std::uint32_t>(now.time % (1U << gen::Widths::kTime));
    agenda.for_each_awake([&](std::size_t unit) {
      Tile& tile = tiles_[unit];
      if (tile.time != nullptr) std::memcpy(tile.time, &time, sizeof time);
      tile.instance.tick();
    });

    for (std::uint8_t* valid : raised_) *valid = 0;
    raised_.clear();
  }

  void idle(tb::Cycle /*cycles*/) override {}

 private:
  /// A link: the sender's three ports, and the receiver's.
  struct Wire {
    const std::uint8_t* offered;
    std::uint8_t* taken;
    std::uint8_t* flit;
    const std::uint8_t* room;
    std::uint8_t* arriving;
    std::uint8_t* arrival;
    std::size_t flit_bytes;
    std::size_t receiver;
    std::size_t link;
  };

  struct Tile {
    Instance instance;
    std::uint8_t* time = nullptr;
    std::vector<Wire> outputs;
  };

  void carry(const Wire& wire, Agenda& agenda, tb::Cycle cycle) {
    const bool moves =
        *wire.room != 0 && !stalls_.at(wire.link, cycle) && !(hold_ && held(wire, cycle));
    *wire.taken = moves ? 1 : 0;
    if (!moves) return;
    if (wire.flit_bytes == sizeof(std::uint64_t)) {
      std::memcpy(wire.arrival, wire.flit, sizeof(std::uint64_t));
    } else {
      std::memcpy(wire.arrival, wire.flit, wire.flit_bytes);
    }
    *wire.arriving = 1;
    raised_.push_back(wire.arriving);
    agenda.wake(wire.receiver);
  }

  [[nodiscard]] bool held(const Wire& wire, tb::Cycle cycle) const {
    const gen::Link& link = compiled_.netlist.links[wire.link];
    return hold_({.link = link, .is_tail = (*wire.flit & 1) != 0, .cycle = cycle});
  }

  const Compiled& compiled_;
  Stalls stalls_;
  std::function<bool(const OfferedFlit&)> hold_;
  std::vector<Tile> tiles_;
  std::vector<std::uint8_t*> raised_;  ///< The valid inputs that are high in this cycle.
};

}  // namespace

gen::Interface tile_interface(gen::Interface kind) {
  const auto widened = [](unsigned width) {
    return static_cast<unsigned>(8 * Instance::bytes_of(width));
  };
  for (auto& [name, value] : kind.parameters) {
    if (name != "FLIT_W") continue;
    value = std::to_string(widened(static_cast<unsigned>(std::stoul(value))));
    for (gen::Port& port : kind.ports) {
      if (port.name.find("_flit_") != std::string::npos) port.width = widened(port.width);
    }
  }
  return kind;
}

std::unique_ptr<Fabric> tiled_fabric(const Compiled& compiled, void* context,
                                     const StartOptions& options) {
  return std::make_unique<TiledFabric>(compiled, context, options);
}

}  // namespace atomesh::sim
