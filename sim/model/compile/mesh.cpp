#include "sim/model/mesh.hpp"

#include <algorithm>
#include <stdexcept>

#include "gen/emit/generate.hpp"
#include "sim/model/compile/loader.hpp"
#include "sim/model/engine/fabric.hpp"
#include "sim/model/engine/host.hpp"

namespace atomesh::sim {
namespace {

/// Drops all but the routers of the first plane, which are in the order of their nodes.
void keep_first_plane(gen::Netlist& netlist, std::size_t nodes) {
  std::size_t first = 0;
  while (netlist.kinds[netlist.units[first].kind].module != "atomesh_router") ++first;
  netlist.kinds = {netlist.kinds[netlist.units[first].kind]};
  netlist.units.erase(netlist.units.begin(), netlist.units.begin() + std::ptrdiff_t(first));
  netlist.units.resize(nodes);
  for (gen::Unit& unit : netlist.units) unit.kind = 0;

  for (gen::Link& link : netlist.links) {
    link.from.unit -= first;
    link.to.unit -= first;
  }
  std::erase_if(netlist.links, [&](const gen::Link& link) {
    return link.from.unit >= nodes || link.to.unit >= nodes;
  });
}

Compiled compile_first_plane(const gen::System& system, const ModelOptions& options) {
  Compiled compiled(system);
  gen::Files rtl = gen::generate_rtl(compiled.hardware);
  keep_first_plane(compiled.netlist, std::size_t{system.mesh.width} * system.mesh.height);
  compiled.interfaces = {tile_interface(compiled.netlist.kinds.front())};
  load_modules(compiled, std::move(rtl), options);
  return compiled;
}

class RtlMesh final : public Mesh {
 public:
  RtlMesh(const gen::System& system, const ModelOptions& model, const StartOptions& start)
      : compiled_(compile_first_plane(system, model)),
        host_(*compiled_.runtime, 0, start),
        fabric_(tiled_fabric(compiled_, host_.context(), start)),
        wake_queue_(compiled_.netlist.units.size()) {
    const gen::Hardware& hardware = compiled_.hardware;
    const unsigned width = std::min(hardware.flit_width(gen::kPlanes.front()), 64U);
    format_ = {.payload_bits = width - 1, .address_bits = hardware.widths.x + hardware.widths.y};
    for (const gen::Unit& router : compiled_.netlist.units) {
      const auto node = static_cast<tb::CoreId>(terminals_.size());
      const auto bit = [&](const char* port) { return fabric_->core_pin(node, {port}); };
      const auto flit = [&](const char* port) { return fabric_->core_pin(node, {port, width}); };
      bit("local_out_ready_i").set(1);
      format_.addresses.push_back(router.identity);
      terminals_.push_back({.idle = fabric_->observation(node),
                            .room = bit("local_in_ready_o"),
                            .sending = bit("local_in_valid_i"),
                            .receiving = bit("local_out_valid_o"),
                            .sent = flit("local_in_flit_i"),
                            .received = flit("local_out_flit_o")});
    }
    reset();
  }

  [[nodiscard]] const FlitFormat& format() const override { return format_; }

  void reset() override {
    wake_queue_.wake_all();
    fabric_->set_reset(true);
    step();
    fabric_->set_reset(false);
    now_ = {};
  }

  [[nodiscard]] bool has_room(unsigned node) const override {
    return terminals_[node].room.is_set();
  }

  void send(unsigned node, const Flit& flit) override {
    const Terminal& terminal = terminals_[node];
    terminal.sending.set(1);
    terminal.sent.set(flit.payload << 1 | (flit.is_tail ? 1 : 0));
    wake_queue_.wake(node);
  }

  const std::vector<Arrival>& step() override {
    arrivals_.clear();
    wake_queue_.for_each_awake([&](std::size_t node) {
      const Terminal& terminal = terminals_[node];
      if (!terminal.receiving.is_set()) return;
      arrivals_.push_back({static_cast<unsigned>(node),
                           {terminal.received.get() >> 1, terminal.received.is_set()}});
    });
    host_.make_current();
    fabric_->tick(wake_queue_, now_);
    ++now_.cycle;
    wake_queue_.for_each_awake([&](std::size_t node) {
      terminals_[node].sending.set(0);
      if (terminals_[node].idle.is_set()) wake_queue_.rest(node);
    });
    return arrivals_;
  }

  [[nodiscard]] bool empty() const override { return wake_queue_.next_work(0) == tb::kNever; }

 private:
  struct Terminal {
    Pin idle, room, sending, receiving, sent, received;
  };

  Compiled compiled_;
  ModelHost host_;
  std::unique_ptr<Fabric> fabric_;
  WakeQueue wake_queue_;
  FlitFormat format_;
  std::vector<Terminal> terminals_;
  std::vector<Arrival> arrivals_;
  Instant now_;
};

}  // namespace

void require_mesh(const gen::System& system) {
  if (!system.uses_bus()) return;
  throw std::invalid_argument(
      "network bus: traffic measures the routers of a mesh, and a bus has none; allowed: mesh");
}

std::unique_ptr<Mesh> start_mesh(const gen::System& system, const ModelOptions& model,
                                 const StartOptions& start) {
  require_mesh(system);
  return std::make_unique<RtlMesh>(system, model, start);
}

}  // namespace atomesh::sim
