// The signals of a waveform that lie in no Verilated instance.
#pragma once

#include <functional>
#include <list>
#include <span>
#include <string>

#include "sim/model/engine/fabric.hpp"
#include "sim/model/wave/scope.hpp"

namespace atomesh::sim {

class HarnessSignals {
 public:
  /// The ports of atomesh_top but its clock, put together from those of the tiled engine's units.
  void add_top_ports(Scope& top, const gen::System& system, const Fabric& fabric);

  /// `pc` and `function_name`, beside each core's cache. `pcs` must outlive this object.
  void add_processors(Scope& top, const gen::Netlist& netlist, std::span<const tb::Address> pcs,
                      const FunctionNames& function_at);

  /// Writes the values that have changed since the last call.
  void write_changes(WaveFile& file);

 private:
  /// Appends a signal's bits, the most significant first.
  using Sample = std::function<void(std::string& bits)>;

  struct Signal {
    Sample sample;
    std::string bits;
    WaveFile::Handle handle = WaveFile::kNoHandle;
  };

  void add(Scope& scope, const std::string& name, unsigned width, Sample sample);

  std::list<Signal> signals_;
};

}  // namespace atomesh::sim
