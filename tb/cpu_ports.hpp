// What a processor has beside its core port: an instruction cache, the abort line, and devices.
#pragma once

#include <optional>
#include <span>

#include "tb/core_port.hpp"

namespace atomesh::tb {

/// The devices on the design's device port.
class Devices {
 public:
  /// One cell of plain VCI. The lanes are those of the core port.
  struct Command {
    CoreId core = 0;
    Address address = 0;  ///< Word-aligned.
    bool writes = false;
    Word word = 0;
    Word lanes = 0;  ///< The bits of the bytes that are enabled.
    Cycle cycle = 0;
  };

  virtual ~Devices() = default;

  /// The response's word, or nothing for an error.
  virtual std::optional<Word> serve(const Command& command) = 0;
};

class CpuPorts {
 public:
  struct Fetched {
    Word word = 0;
    bool error = false;
  };

  virtual ~CpuPorts() = default;

  /// Offers a fetch in this cycle. The core's previous fetch must have had its response.
  virtual void fetch(CoreId core, Address address, bool fresh) = 0;

  /// The response to the core's last fetch, from the cycle in which it arrives.
  [[nodiscard]] virtual std::optional<Fetched> fetched(CoreId core) const = 0;

  [[nodiscard]] virtual bool abort_line(CoreId core) const = 0;

  /// For waveforms: from this cycle on, the core works on the instruction at `pc`.
  virtual void executing(CoreId core, Address pc) = 0;

  /// `devices` must outlive the simulation.
  virtual void attach(Devices& devices) = 0;

  // For parking a core in a wait loop.

  /// The cycle since which no flit has been offered to or by the core's caches. kNever unless they
  /// are idle in this cycle, with no timer running.
  [[nodiscard]] virtual Cycle quiet_since(CoreId core) const = 0;

  /// The cores to or by whose caches a flit is offered in this cycle. A core may appear twice.
  [[nodiscard]] virtual std::span<const CoreId> cores_with_flits() const = 0;

  /// Clocks only the core's caches, as if to end `cycle`, which has passed. Nothing is reported but
  /// the response that the next cycle shows.
  virtual std::optional<Response> step_alone(CoreId core, Cycle cycle) = 0;

  /// No core may be parked from this cycle on. It may change with each step.
  [[nodiscard]] virtual Cycle parks_until() const = 0;
};

}  // namespace atomesh::tb
