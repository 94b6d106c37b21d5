// The flat engine: atomesh_top itself, clocked in every cycle.
#include <utility>

#include "gen/hardware/top_ports.hpp"
#include "sim/model/engine/fabric.hpp"

namespace atomesh::sim {
namespace {

class FlatFabric final : public Fabric {
 public:
  FlatFabric(const Compiled& compiled, void* context, const StartOptions& options)
      : top_(compiled, 0, context, "TOP"),
        clock_(top_.clock()),
        offsets_(gen::observation_offsets(compiled.netlist)),
        stalls_(options),
        stalled_(top_.port("stall_i")),
        moved_(top_.port("moved_o")),
        links_(compiled.netlist.links),
        flits_(links_.size()) {
    if (options.hold) throw std::invalid_argument("only the tiled engine can hold single flits");
  }

  [[nodiscard]] Pin core_pin(tb::CoreId core, const gen::Port& port) const override {
    return {top_.port(port.name), std::size_t{core} * port.width, port.width};
  }

  [[nodiscard]] Pin bank_pin(unsigned bank, const gen::Port& port) const override {
    return core_pin(bank, port);
  }

  [[nodiscard]] Pin observation(std::size_t unit) const override {
    return {top_.port("observe_o"), offsets_[unit], 1};
  }

  void set_reset(bool level) override { top_.set_reset(level); }

  void tick(WakeQueue& wake_queue, Instant now) override {
    stall_links(now.cycle);
    clock_.tick();
    wake_queue.wake_all();
    for (std::size_t link = 0; link < links_.size(); ++link) {
      flits_[link] += Pin(moved_, links_[link].stall_bit, 1).is_set() ? 1 : 0;
    }
  }

  std::vector<std::uint64_t> take_flits() override {
    return std::exchange(flits_, std::vector<std::uint64_t>(links_.size()));
  }

  void idle(tb::Cycle cycles) override {
    for (; cycles > 0; --cycles) clock_.tick();
  }

  void trace(void* tracer) override { top_.trace(tracer); }

  void settle(Instant now) override {
    stall_links(now.cycle);
    top_.settle();
  }

 private:
  void stall_links(tb::Cycle cycle) {
    if (!stalls_.any() || std::exchange(stalled_cycle_, cycle) == cycle) return;
    for (std::size_t link = 0; link < links_.size(); ++link) {
      Pin(stalled_, links_[link].stall_bit, 1).set(stalls_.at(link, cycle) ? 1 : 0);
    }
  }

  Instance top_;
  Instance::Clock clock_;
  std::vector<unsigned> offsets_;
  Stalls stalls_;
  std::uint8_t* stalled_;
  std::uint8_t* moved_;
  tb::Cycle stalled_cycle_ = tb::kNever;
  const std::vector<gen::Link>& links_;
  std::vector<std::uint64_t> flits_;
};

}  // namespace

std::unique_ptr<Fabric> flat_fabric(const Compiled& compiled, void* context,
                                    const StartOptions& options) {
  return std::make_unique<FlatFabric>(compiled, context, options);
}

}  // namespace atomesh::sim
