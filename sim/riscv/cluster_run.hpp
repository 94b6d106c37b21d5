// One run of a RISC-V program: a copy of the CPU tile on each core port of the design.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "sim/model/engine/host.hpp"
#include "sim/riscv/cluster_devices.hpp"
#include "sim/riscv/tile_core.hpp"

namespace atomesh::sim::riscv {

/// As on a board once its BIOS has loaded the program, core 0 starts at the entry point.
class ClusterRun final : public LoadedProgram {
 public:
  /// `tile` is from compile_tile(), and `seed` is for its state before reset.
  ClusterRun(std::shared_ptr<const Executable> program, const gen::System& system,
             const std::vector<std::string>& arguments, const Console& console,
             std::shared_ptr<const Compiled> tile, std::uint64_t seed);

  /// `simulate` runs a workload on the design. Call this once.
  tb::Outcome run(const std::function<tb::Outcome(tb::Workload)>& simulate, ProgramResult& result);

  [[nodiscard]] Address pc(tb::CoreId core) const override { return cores_[core]->pc(); }
  [[nodiscard]] std::vector<Address> calls(tb::CoreId core) override {
    return cores_[core]->calls();
  }

 private:
  void clock(tb::Cycle now);

  std::shared_ptr<const Compiled> tile_;
  ModelHost host_;
  ClusterState state_{*this};
  ClusterDevices cluster_devices_{devices, executable->entry};
  tb::Workload workload_;
  std::vector<TileCore*> cores_;  ///< Those of `workload_`, which run() passes on.
};

}  // namespace atomesh::sim::riscv
