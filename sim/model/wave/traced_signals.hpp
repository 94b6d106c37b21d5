// The signals within Verilated instances. Verilator traces each instance as a top of its own, so
// its VCD text is read here, and each signal is put in its place in the chip.
#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "sim/model/wave/scope.hpp"

namespace atomesh::sim {

class TracedSignals {
 public:
  explicit TracedSignals(const abi::Tracer& library)
      : library_(library), tracer_(library.create(), library.destroy) {}

  /// For abi::Module::trace. The instances must outlive this object.
  [[nodiscard]] void* tracer() const { return tracer_.get(); }

  /// Call this once, when all instances have joined. `scope_of` takes the name of an instance. A
  /// model's clock is only a pulse, so each `clk_i` becomes an alias of `clock`.
  void add_to(const std::function<Scope&(std::string_view)>& scope_of, WaveFile::Handle& clock);

  /// Writes the values that have changed since the last call.
  void write_changes(WaveFile& file);

 private:
  const abi::Tracer& library_;
  std::unique_ptr<void, void (*)(void*)> tracer_;
  std::vector<WaveFile::Handle> handles_;  ///< By the number of a signal's code.
};

}  // namespace atomesh::sim
