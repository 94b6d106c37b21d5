#include "sim/riscv/cluster_run.hpp"

#include <utility>

#include "sim/program/program_loader.hpp"

namespace atomesh::sim::riscv {

ClusterRun::ClusterRun(std::shared_ptr<const Executable> program, const gen::System& system,
                       const std::vector<std::string>& arguments, const Console& console,
                       std::shared_ptr<const Compiled> tile, std::uint64_t seed)
    : LoadedProgram(std::move(program), system, arguments, console),
      tile_(std::move(tile)),
      host_(*tile_->runtime, 0, {.seed = seed}) {
  for (tb::CoreId core = 0; core < system.cores; ++core) {
    auto made = std::make_unique<TileCore>(
        state_, CpuTile(*tile_, host_.context(), core, executable->entry), core,
        bounds_of(*executable, system, core));
    cores_.push_back(made.get());
    workload_.cores.push_back(std::move(made));
  }
}

tb::Outcome ClusterRun::run(const std::function<tb::Outcome(tb::Workload)>& simulate,
                            ProgramResult& result) {
  workload_.image = memory.take_changes();
  workload_.connect = [this](tb::CpuPorts& ports) {
    state_.ports = &ports;
    ports.attach(cluster_devices_);
  };
  workload_.clock = [this](tb::Cycle now) { clock(now); };
  tb::Outcome outcome = simulate(std::move(workload_));
  conclude(outcome, state_.statistics, result);
  result.abort_interrupts = state_.interrupts;
  return outcome;
}

void ClusterRun::clock(tb::Cycle now) {
  if (devices.has_stopped()) return;
  const ClusterSignals signals = cluster_devices_.signals(now);
  for (TileCore* core : cores_) core->clock(signals);

  RtlStatistics& statistics = state_.statistics;
  if (!in_region) {
    statistics.end_region(now);
  } else if (!statistics.region_began) {
    statistics.begin_region(now);
  }
}

}  // namespace atomesh::sim::riscv
