// Counts how busy the banks are, from their reports, and names the links of a netlist.
#pragma once

#include <span>
#include <vector>

#include "gen/hardware/netlist.hpp"
#include "sim/model/engine/pin.hpp"
#include "tb/utilization.hpp"

namespace atomesh::sim {

class LoadMeter {
 public:
  LoadMeter(const gen::Hardware& hardware, const gen::Netlist& netlist);

  /// Takes a bank's observation port, in a cycle after it was clocked. What it shows then holds
  /// until the next call, so the cycles that an engine skips are counted too.
  void read_bank(const Pin& port, unsigned bank, tb::Cycle now);

  /// The counts since the last call. `flits` has those of the links, in the netlist's order.
  tb::Utilization take(tb::Cycle now, std::span<const std::uint64_t> flits);

 private:
  /// What lasts from cycle to cycle. The first two are sets of registers.
  struct Levels {
    std::uint32_t in_use = 0;
    std::uint32_t awaiting_memory = 0;
    std::uint32_t port_waits = 0;

    bool operator==(const Levels&) const = default;
  };

  struct Bank {
    Levels levels;
    tb::Cycle since = 0;
    tb::BankLoad load;
  };

  void count_levels(Bank& bank, tb::Cycle now) const;
  void count_l2(const Pin& port, tb::L2Counts& counts) const;

  unsigned registers_;
  bool has_dram_;
  bool has_l2_;
  gen::Field arrived_, server_arrived_, in_use_, port_waits_, uses_read_;
  gen::Field awaiting_, entry_miss_, read_beat_, write_beat_;
  gen::Field l2_read_, l2_write_, l2_fill_, l2_write_back_, l2_missed_;
  std::vector<Bank> banks_;
  std::vector<tb::LinkLoad> links_;
};

}  // namespace atomesh::sim
