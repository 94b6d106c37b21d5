// A model once it is loaded, and instances of its modules.
#pragma once

#include <algorithm>
#include <bit>
#include <memory>
#include <string>
#include <vector>

#include "gen/hardware/netlist.hpp"
#include "sim/model/glue/abi.hpp"

namespace atomesh::sim {

/// A run preloads its image of memory, so one model serves every image.
inline gen::System without_image(gen::System system) {
  system.memory_init = {};
  return system;
}

struct Compiled {
  explicit Compiled(const gen::System& system)
      : hardware(without_image(system)), netlist(hardware) {}

  gen::Hardware hardware;
  gen::Netlist netlist;
  bool flat = false;
  bool clears_directories = false;  ///< Reset walks through them, as in the chip.

  const abi::Runtime* runtime = nullptr;
  const abi::Tracer* tracer = nullptr;   ///< If it can record waveforms.
  const abi::FstLibrary* fst = nullptr;  ///< If those are FST files.
  /// The top if flat, else one for each of the netlist's kinds. Then any shared DRAM port.
  std::vector<gen::Interface> interfaces;
  std::vector<const abi::Module*> modules;
};

/// An instance of one of a model's modules. It must not outlive its context.
class Instance {
 public:
  Instance(const Compiled& compiled, std::size_t kind, void* context, const std::string& name,
           unsigned identity = 0)
      : interface_(&compiled.interfaces[kind]),
        module_(compiled.modules[kind]),
        state_(module_->create(context, name.c_str(), identity), module_->destroy) {
    // Ports start as random as any other state, and not all will be connected.
    for (const gen::Port& input : interface_->ports) {
      if (input.is_input()) std::fill_n(port(input.name), bytes_of(input.width), 0);
    }
  }

  /// The size of a port of this many bits.
  static std::size_t bytes_of(unsigned width) {
    return width <= 64 ? std::bit_ceil((width + 7) / 8) : (width + 31) / 32 * 4;
  }

  [[nodiscard]] std::uint8_t* port(std::string_view name) const {
    return port_at(static_cast<unsigned>(interface_->index_of(name) + 1));
  }
  void set_reset(bool level) { *port_at(0) = level ? 1 : 0; }

  /// All that it takes to clock an instance.
  struct Clock {
    void (*edge)(void*);
    void* signals;
    void tick() const { edge(signals); }
  };
  [[nodiscard]] Clock clock() const { return {module_->tick, module_->signals(state_.get())}; }

  void settle() { module_->settle(state_.get()); }

  /// For a model that can record waveforms.
  void trace(void* tracer) { module_->trace(state_.get(), tracer); }

 private:
  [[nodiscard]] std::uint8_t* port_at(unsigned index) const {
    return static_cast<std::uint8_t*>(module_->port(state_.get(), index));
  }

  const gen::Interface* interface_;
  const abi::Module* module_;
  std::unique_ptr<void, void (*)(void*)> state_;
};

}  // namespace atomesh::sim
