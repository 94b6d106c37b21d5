// What a built-in workload implements, and what it is built from.
#pragma once

#include <memory>

#include "sim/workloads/runtime/core.hpp"
#include "sim/workloads/runtime/memory_layout.hpp"
#include "sim/workloads/runtime/workload_settings.hpp"

namespace atomesh::sim::workloads {

/// The upper limit of every setting that counts records in memory.
inline constexpr std::uint32_t kMaxRecords = 1 << 20;

struct Setup {
  const tb::Platform& platform;
  Settings settings;
  Layout layout;
  RandomGenerator rng;
  std::uint32_t ops = 0;
};

/// One object serves all cores. Its members are a reference model of what the cores have done, with
/// which verify() compares the simulated memory.
class Builtin {
 public:
  virtual ~Builtin() = default;

  /// One operation of one core.
  virtual Task<> operate(Core& core) = 0;

  /// Runs once all cores have ended.
  virtual Task<> verify(Core& core) = 0;

  /// A core stops when this reaches the setting `ops`.
  [[nodiscard]] virtual std::uint64_t progress(const Core& core) const { return core.operations(); }

  [[nodiscard]] virtual std::vector<tb::Experiment> experiments() const { return {}; }
};

}  // namespace atomesh::sim::workloads
