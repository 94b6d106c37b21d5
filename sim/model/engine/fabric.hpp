// The units of a netlist, wired and clocked. The two engines differ in this alone.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "sim/model/engine/compiled.hpp"
#include "sim/model/engine/pin.hpp"
#include "sim/model/engine/wake_queue.hpp"
#include "sim/model/simulation.hpp"

namespace atomesh::sim {

/// The design's own time, which counts from reset, and the cycle, which counts from its end.
struct Instant {
  tb::Cycle time = 0;
  tb::Cycle cycle = 0;
};

class Fabric {
 public:
  virtual ~Fabric() = default;

  [[nodiscard]] virtual Pin core_pin(tb::CoreId core, const gen::Port& port) const = 0;
  [[nodiscard]] virtual Pin bank_pin(unsigned bank, const gen::Port& port) const = 0;
  /// The start of a unit's observation port.
  [[nodiscard]] virtual Pin observation(std::size_t unit) const = 0;

  virtual void set_reset(bool level) = 0;

  /// A clock edge. Afterwards, at least the units whose outputs may have changed are awake.
  virtual void tick(WakeQueue& wake_queue, Instant now) = 0;

  /// Lets cycles pass in which no unit is awake.
  virtual void idle(tb::Cycle cycles) = 0;

  /// The flits that each link of the netlist has carried since the last call.
  virtual std::vector<std::uint64_t> take_flits() = 0;

  // Only the tiled engine has these three.

  /// The links on which a flit is offered in this cycle.
  [[nodiscard]] virtual std::span<const std::uint32_t> offered_links() const { return {}; }
  /// A clock edge for one unit, which neither gets nor offers a flit.
  virtual void tick_alone(std::size_t /*unit*/, tb::Cycle /*time*/) {}
  /// After a clock edge: gives one unit the new time, which the others get with their next edge.
  virtual void settle_alone(std::size_t /*unit*/, tb::Cycle /*time*/) {}

  /// For a model that can record waveforms: adds all signals to those of an abi::Tracer.
  virtual void trace(void* tracer) = 0;
  /// Before a clock edge: gives every signal of every unit the value that it has in the chip.
  virtual void settle(Instant now) = 0;
};

/// A kind of unit as the tiled engine builds it. A router passes on the upper bits of a flit
/// unread, so one for the next whole number of host words serves every plane, and most systems.
gen::Interface tile_interface(gen::Interface kind);

std::unique_ptr<Fabric> tiled_fabric(const Compiled& compiled, void* context,
                                     const StartOptions& options);
std::unique_ptr<Fabric> flat_fabric(const Compiled& compiled, void* context,
                                    const StartOptions& options);

/// Injected stalls: a hash of seed, link and cycle, so that it does not matter who asks, or when.
class Stalls {
 public:
  explicit Stalls(const StartOptions& options)
      : seed_(mix(options.seed)), threshold_(~0ULL / 100 * options.stall_percent) {}

  [[nodiscard]] bool any() const { return threshold_ != 0; }
  [[nodiscard]] bool at(std::size_t link, tb::Cycle cycle) const {
    return any() && mix(seed_ + (cycle << 20) + link) < threshold_;
  }

 private:
  /// The finalizer of Steele, Lea and Flood's SplitMix64.
  static std::uint64_t mix(std::uint64_t x) {
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
  }

  std::uint64_t seed_;
  std::uint64_t threshold_;
};

}  // namespace atomesh::sim
