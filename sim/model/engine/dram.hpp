// The DRAM of a system with `--memory axi`: an array of words behind one AXI port.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "sim/model/engine/fabric.hpp"
#include "sim/model/engine/host.hpp"
#include "sim/model/engine/shared_port.hpp"

namespace atomesh::sim {

/// It accepts any number of bursts. A read's first beat comes `memory-latency` cycles after its
/// address, and a write's response as long after its last beat. A write takes effect only with its
/// response. A burst is a failure if AXI3 does not allow it, or if it is outside the DRAM that the
/// design needs. Several banks contend for the port through a SharedPort.
///
/// Injected stalls pause each channel, and delay single bursts. Bursts with different IDs are then
/// answered out of order, and their read data interleave.
class Dram {
 public:
  Dram(const Compiled& compiled, void* context, const Fabric& fabric, const StartOptions& options);

  /// The address and the byte order are as a core sees them.
  void preload(tb::Address address, tb::Word value);

  /// Forgets the bursts that are under way.
  void reset();

  /// Takes back what was offered for the last edge, before cycles pass without serve().
  void rest();

  /// Drives the ports for the coming clock edge, and does what that edge will do.
  void serve(tb::Cycle cycle);
  /// The same with no latency, no stalls and a port for each bank, for the clearing of the
  /// directories.
  void serve_at_once();
  /// For a design that may refuse read data or a write response, which is then offered again. Call
  /// it before the clock edge, once the design has settled.
  void note_refusals();
  /// The clock edge that follows serve().
  void tick();

 private:
  enum class Channel : std::uint8_t { Aw, W, B, Ar, R };

  struct AddressChannel {
    Pin valid, ready, id, address, length, size, type;
  };

  struct MaskedWord {
    tb::Word data;
    tb::Word mask;
  };

  struct Burst {
    std::uint64_t id = 0;
    std::uint64_t word = 0;   ///< From the base.
    std::uint64_t beats = 0;  ///< Still to come.
    tb::Cycle due = 0;
    std::vector<MaskedWord> written;
  };
  using Bursts = std::vector<Burst>;  ///< The oldest first.

  struct Slave {
    AddressChannel aw, ar;
    Pin wvalid, wready, wdata, wstrb, wlast, bvalid, bready, bid, rvalid, rready, rid, rdata, rlast;

    std::optional<Burst> receiving;  ///< The write whose beats are on their way.
    Bursts writes, reads;
    bool b_refused = false;
    bool r_refused = false;
  };

  /// A cycle, and how slow the DRAM is in it.
  struct Timing {
    tb::Cycle cycle;
    tb::Cycle latency;
    const Stalls& stalls;

    [[nodiscard]] bool pauses(Channel channel) const;
    [[nodiscard]] tb::Cycle due(Channel channel) const;
  };

  static Slave slave_on(const gen::System& system,
                        const std::function<Pin(const gen::Port&)>& pin_of);
  static void withdraw(const Slave& slave);
  static Bursts::iterator next_to_answer(Bursts& bursts, tb::Cycle cycle);
  void step(Slave& slave, const Timing& timing);
  [[nodiscard]] Burst accept(const AddressChannel& channel) const;
  void receive_beat(Slave& slave, const Timing& timing) const;
  void answer_write(Slave& slave, tb::Cycle cycle);
  void answer_read(Slave& slave, tb::Cycle cycle);

  std::optional<SharedPort> share_;
  std::vector<Slave> slaves_;  ///< On each bank, and then on the share. The last is the port.
  unsigned banks_;
  unsigned beat_words_;
  SparseWords words_;
  Stalls stalls_;
  tb::Cycle latency_;
  std::uint64_t base_;
  std::uint64_t bytes_;
};

}  // namespace atomesh::sim
