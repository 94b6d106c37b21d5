// The DRAM of a system with `--memory axi`: an AXI4 slave for each bank, over one array of words.
#pragma once

#include <vector>

#include "sim/model/engine/fabric.hpp"
#include "sim/model/engine/host.hpp"

namespace atomesh::sim {

/// A read's first word comes `memory-latency` cycles after its address, and a write's response as
/// long after its last word. Injected stalls pause each channel. A burst outside the DRAM that
/// the design needs is a failure.
class Dram {
 public:
  Dram(const gen::System& system, const Fabric& fabric, const StartOptions& options);

  /// The address and the byte order are as a core sees them.
  void preload(tb::Address address, tb::Word value);

  /// Forgets the bursts that are under way.
  void reset();

  /// Takes back what was offered for the last edge, before cycles pass without serve().
  void rest();

  /// Drives the ports for the coming clock edge, and does what that edge will do.
  void serve(tb::Cycle cycle);
  /// The same with no latency and no stalls, for the clearing of the directories.
  void serve_at_once();
  /// For a design that may refuse read data or a write response, which is then offered again. Call
  /// it before the clock edge, once the design has settled.
  void note_refusals();

 private:
  struct AddressChannel {
    Pin valid, ready, address, length;
  };

  struct Slave {
    AddressChannel aw, ar;
    Pin wvalid, wready, wdata, wstrb, wlast, bvalid, bready, rvalid, rready, rdata, rlast;

    bool writing = false;
    bool reading = false;
    bool is_refused = false;
    std::uint64_t word = 0;   ///< From the base.
    std::uint64_t beats = 0;  ///< Still to come.
    tb::Cycle due = 0;
  };

  static void withdraw(const Slave& slave);
  void step(Slave& slave, tb::Cycle cycle, tb::Cycle latency);
  void write_beat(Slave& slave);

  std::vector<Slave> slaves_;
  SparseWords words_;
  Stalls stalls_;
  tb::Cycle latency_;
  std::uint64_t base_;
  std::uint64_t bytes_;
};

}  // namespace atomesh::sim
