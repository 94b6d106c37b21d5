// The tiled engine: one instance a unit, linked in C++, and clocked only while awake.
//
// That is exact because no output of a unit depends on its inputs, and because a unit that says it
// is idle would not change on a clock edge unless a flit came, or a sender asked for the bus.
#include <array>
#include <cstring>
#include <utility>

#include "sim/model/engine/fabric.hpp"

namespace atomesh::sim {
namespace {

class TiledFabric final : public Fabric {
 public:
  TiledFabric(const Compiled& compiled, void* context, const StartOptions& options)
      : compiled_(compiled),
        stalls_(options),
        hold_(options.hold),
        on_bus_(compiled.hardware.system.uses_bus()) {
    const gen::Netlist& netlist = compiled.netlist;
    for (const gen::Unit& unit : netlist.units) {
      const Instance& instance =
          instances_.emplace_back(compiled, unit.kind, context, unit.name, unit.identity);
      Tile& tile =
          tiles_.emplace_back(Tile{.clock = instance.clock(), .time = unused_time_.data()});
      for (const gen::Port& port : netlist.kinds[unit.kind].ports) {
        if (port.name == "now_i") tile.time = instance.port(port.name);
      }
    }
    for (std::uint32_t index = 0; index < netlist.links.size(); ++index) {
      const auto& [plane, from, to, stall_bit] = netlist.links[index];
      const Instance& sender = instances_[from.unit];
      const Instance& receiver = instances_[to.unit];
      const unsigned lane = from.lane.value_or(0);
      tiles_[from.unit].outputs.push_back(
          {sender.port(from.port + "_valid_o") + lane / 8, index, lane % 8});
      wires_.push_back({
          .offering = sender.port(from.port + "_valid_o"),
          .taken = sender.port(from.port + "_ready_i"),
          .flit = sender.port(from.port + "_flit_o"),
          .room = receiver.port(to.port + "_ready_o"),
          .arriving = receiver.port(to.port + "_valid_i"),
          .arrival = receiver.port(to.port + "_flit_i"),
          .flit_bytes = Instance::bytes_of(compiled.hardware.flit_width(plane)),
          .receiver = to.unit,
      });
    }
    offered_.resize(wires_.size() + 1);
    flits_.resize(wires_.size());
  }

  [[nodiscard]] Pin core_pin(tb::CoreId core, const gen::Port& port) const override {
    return {instances_[core].port(port.name), 0, port.width};
  }

  [[nodiscard]] Pin bank_pin(unsigned bank, const gen::Port& port) const override {
    return core_pin(compiled_.hardware.system.cores + bank, port);
  }

  [[nodiscard]] Pin observation(std::size_t unit) const override {
    return {instances_[unit].port("observe_o"), 0, 1};
  }

  void set_reset(bool level) override {
    for (Instance& instance : instances_) instance.set_reset(level);
  }

  void tick(WakeQueue& wake_queue, Instant now) override {
    for (std::size_t index = 0; index < offers_; ++index) {
      if (on_bus_) {
        carry_on_bus(offered_[index], wake_queue, now.cycle);
      } else {
        carry(offered_[index], wake_queue, now.cycle);
      }
    }

    awake_.clear();
    wake_queue.for_each_awake([&](std::size_t unit) { awake_.push_back(&tiles_[unit]); });

    // An idle unit offers nothing, so only those that are clocked can offer in the next cycle.
    const auto time = static_cast<std::uint32_t>(now.time);
    std::size_t offers = 0;
    for (std::size_t index = 0; index < awake_.size(); ++index) {
      if (index + 2 < awake_.size()) prefetch(*awake_[index + 2]);
      const Tile& tile = *awake_[index];
      std::memcpy(tile.time, &time, sizeof time);
      tile.clock.tick();
      for (const Output& output : tile.outputs) {
        offered_[offers] = output.link;
        // As a branch, this would be mispredicted all the time.
        offers += *output.valid >> output.bit & 1U;
      }
    }
    offers_ = offers;

    for (std::uint8_t* valid : raised_) *valid = 0;
    raised_.clear();
  }

  void idle(tb::Cycle /*cycles*/) override {}

  std::vector<std::uint64_t> take_flits() override {
    return std::exchange(flits_, std::vector<std::uint64_t>(wires_.size()));
  }

  [[nodiscard]] std::span<const std::uint32_t> offered_links() const override {
    return std::span(offered_).first(offers_);
  }

  void tick_alone(std::size_t unit, tb::Cycle time) override {
    set_time(unit, time);
    tiles_[unit].clock.tick();
  }

  void settle_alone(std::size_t unit, tb::Cycle time) override {
    set_time(unit, time);
    instances_[unit].settle();
  }

  void trace(void* tracer) override {
    for (Instance& instance : instances_) instance.trace(tracer);
  }

  void settle(Instant now) override {
    for (std::uint32_t link = 0; link < wires_.size(); ++link) drive(link, now.cycle);
    const auto time = static_cast<std::uint32_t>(now.time);
    for (const Tile& tile : tiles_) std::memcpy(tile.time, &time, sizeof time);
    for (Instance& instance : instances_) instance.settle();
  }

 private:
  /// A link: the sender's ports, and the receiver's.
  struct Wire {
    std::uint8_t* offering;
    std::uint8_t* taken;
    std::uint8_t* flit;
    std::uint8_t* room;
    std::uint8_t* arriving;
    std::uint8_t* arrival;
    std::size_t flit_bytes;
    std::size_t receiver;
  };

  struct Output {
    const std::uint8_t* valid;
    std::uint32_t link;
    unsigned bit;
  };

  struct Tile {
    Instance::Clock clock;
    std::uint8_t* time;
    std::vector<Output> outputs;
  };

  void set_time(std::size_t unit, tb::Cycle time) {
    const auto low_bits = static_cast<std::uint32_t>(time);
    std::memcpy(tiles_[unit].time, &low_bits, sizeof low_bits);
  }

  /// A thousand nodes do not fit the host's caches. Verilator puts small signals first.
  static void prefetch(const Tile& tile) {
    constexpr std::size_t kBytes = 640;
    constexpr std::size_t kHostLine = 64;
    for (std::size_t offset = 0; offset < kBytes; offset += kHostLine) {
      __builtin_prefetch(static_cast<const char*>(tile.clock.signals) + offset);
    }
    __builtin_prefetch(tile.outputs.data());
  }

  void carry(std::uint32_t link, WakeQueue& wake_queue, tb::Cycle cycle) {
    const Wire& wire = wires_[link];
    const bool moves = *wire.room != 0 && !stalls_.at(link, cycle) && !(hold_ && held(link, cycle));
    *wire.taken = moves ? 1 : 0;
    if (!moves) return;
    ++flits_[link];
    if (wire.flit_bytes == sizeof(std::uint64_t)) {
      std::memcpy(wire.arrival, wire.flit, sizeof(std::uint64_t));
    } else {
      std::memcpy(wire.arrival, wire.flit, wire.flit_bytes);
    }
    *wire.arriving = 1;
    raised_.push_back(wire.arriving);
    wake_queue.wake(wire.receiver);
  }

  /// One end is a lane of the bus's ports. Its arbiters must see a valid before they are ready.
  void carry_on_bus(std::uint32_t link, WakeQueue& wake_queue, tb::Cycle cycle) {
    const Wire& wire = wires_[link];
    const auto& [plane, from, to, stall_bit] = compiled_.netlist.links[link];
    const std::size_t lane = to.lane.value_or(0);
    const bool room = Pin(wire.room, lane, 1).is_set();
    const bool shows =
        (room || to.lane) && !stalls_.at(link, cycle) && !(hold_ && held(link, cycle, !room));
    Pin(wire.taken, from.lane.value_or(0), 1).set(shows && room ? 1 : 0);
    if (!shows) return;
    if (room) {
      ++flits_[link];
      const unsigned width = compiled_.hardware.flit_width(plane);
      Pin(wire.arrival, lane * width, 1).fill(Pin(wire.flit, 0, 1), width);
    }
    Pin(wire.arriving, lane, 1).set(1);
    raised_.push_back(wire.arriving + lane / 8);
    wake_queue.wake(wire.receiver);
  }

  /// Drives all of a link's wires. The two functions above drive only those that move a flit.
  void drive(std::uint32_t link, tb::Cycle cycle) {
    const Wire& wire = wires_[link];
    const auto& [plane, from, to, stall_bit] = compiled_.netlist.links[link];
    const std::size_t sender = from.lane.value_or(0);
    const std::size_t receiver = to.lane.value_or(0);
    const unsigned width = compiled_.hardware.flit_width(plane);
    const bool open = !stalls_.at(link, cycle);
    Pin(wire.taken, sender, 1).set(open ? Pin(wire.room, receiver, 1).get() : 0);
    Pin(wire.arriving, receiver, 1).set(open ? Pin(wire.offering, sender, 1).get() : 0);
    Pin(wire.arrival, receiver * width, 1).fill(Pin(wire.flit, 0, 1), width);
    raised_.push_back(wire.arriving + receiver / 8);
  }

  [[nodiscard]] bool held(std::uint32_t link, tb::Cycle cycle, bool is_bid = false) const {
    return hold_({.link = compiled_.netlist.links[link],
                  .is_tail = (*wires_[link].flit & 1) != 0,
                  .cycle = cycle,
                  .index = link,
                  .is_bid = is_bid});
  }

  const Compiled& compiled_;
  Stalls stalls_;
  std::function<bool(const OfferedFlit&)> hold_;
  bool on_bus_;
  std::vector<Instance> instances_;
  std::vector<Tile> tiles_;
  std::vector<Wire> wires_;
  std::vector<std::uint64_t> flits_;  ///< By link.
  std::array<std::uint8_t, sizeof(std::uint32_t)> unused_time_{};

  std::vector<const Tile*> awake_;
  std::vector<std::uint32_t> offered_;  ///< The first `offers_` are the links with a valid flit.
  std::size_t offers_ = 0;
  std::vector<std::uint8_t*> raised_;  ///< The bytes in which a valid input is high.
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
