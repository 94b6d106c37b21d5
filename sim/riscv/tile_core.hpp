// A CPU tile as a core of the harness. The RTL makes the requests. This passes them on, and follows
// the retired instructions to count them, to find faults, and to know where the program is.
#pragma once

#include <array>

#include "sim/program/loaded_program.hpp"
#include "sim/riscv/call_tracker.hpp"
#include "sim/riscv/cpu_tile.hpp"
#include "tb/program.hpp"

namespace atomesh::sim::riscv {

/// What the cores of one run have in common.
struct ClusterState {
  LoadedProgram& program;
  RtlStatistics statistics;
  AbortInterrupts interrupts;
  tb::CpuPorts* ports = nullptr;
};

class TileCore final : public tb::Program {
 public:
  TileCore(ClusterState& cluster, CpuTile tile, tb::CoreId core, const Bounds& bounds);

  tb::Action next(tb::Cycle now) override;
  void answered(const tb::Response& response) override;
  [[nodiscard]] bool expects(tb::Status error) const override;
  [[nodiscard]] std::string position() const override;
  [[nodiscard]] std::uint64_t digest() const override;

  /// Ends the cycle. Throws tb::Wrong for a fault.
  void clock(const ClusterSignals& signals);

  // These are as in LoadedProgram.
  [[nodiscard]] Address pc() const { return access_pc_.value_or(retired_pc_); }
  [[nodiscard]] std::vector<Address> calls() const;

 private:
  tb::Action leave();
  void check_access(tb::Request access) const;
  void check_exception(const CpuTile::Exception& exception) const;
  void check_division(const CpuTile::Retired& retired) const;
  void check_stack(const CpuTile::Retired& retired) const;
  void retire(const CpuTile::Retired& retired);
  void follow_calls(const CpuTile::Retired& retired, HeapTracker& heap);
  void apply_markers();
  void count(std::uint64_t Region::*what);
  [[noreturn]] void fail(Address pc, std::string_view what) const;

  ClusterState& cluster_;
  CpuTile tile_;
  tb::CoreId core_;
  Bounds bounds_;

  std::array<Word, 32> registers_{};  ///< 0 until they are written.
  std::uint64_t registers_digest_ = 0;
  Address retired_pc_;
  std::optional<Address> access_pc_;  ///< While the CPU's own request is outstanding.
  std::uint64_t fetch_stalls_ = 0;
  CallTracker calls_;
  Markers markers_;
  std::vector<Markers> markers_at_begin_;  ///< Of each level.
  bool had_abort_interrupt_ = false;

  unsigned depth_ = 0;
  bool is_leaving_ = false;  ///< The program has ended, and the requests are the harness's own.
  bool is_irrevocable_ = false;
};

}  // namespace atomesh::sim::riscv
