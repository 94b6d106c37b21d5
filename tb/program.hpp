// What runs on the cores. Streams and built-in workloads implement this.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "tb/core_port.hpp"
#include "tb/cpu_ports.hpp"
#include "tb/experiment.hpp"

namespace atomesh::tb {

/// Leave the port alone until a later cycle.
struct Sleep {
  Cycle until = 0;
};

/// Set a flag outside the design, for good. Takes one cycle.
struct Signal {
  unsigned flag = 0;
};

/// Wait for a flag. Takes one cycle if it is set, and otherwise ends with the Signal's cycle.
struct Await {
  unsigned flag = 0;
};

struct Finish {};

using Action = std::variant<Request, Sleep, Signal, Await, Finish>;

/// One core's thread. Its functions throw Wrong if a check of its own fails, and
/// std::invalid_argument if the user's program asks for something that cannot be.
class Program {
 public:
  virtual ~Program() = default;

  /// What the core does in cycle `now`. The driver sets Request::resume.
  virtual Action next(Cycle now) = 0;

  /// The answer to the last Request; next() follows in the same cycle. After an abort, the program
  /// restores its checkpoint. An error ends the run instead, unless it is expected.
  virtual void answered(const Response& response) = 0;

  /// Whether the last Request was meant to be answered with this error.
  [[nodiscard]] virtual bool expects(Status /*error*/) const { return false; }

  /// Where the program stands, for messages: "bank.stream:12 (await ready)".
  [[nodiscard]] virtual std::string position() const = 0;

  /// The line of source that it is at, the same each time that it comes there.
  [[nodiscard]] virtual std::string origin() const { return position(); }

  /// A digest of everything that decides what the program does next, the time aside. A thread that
  /// keeps coming back to one digest, while memory stays as it is, is spinning.
  [[nodiscard]] virtual std::uint64_t digest() const = 0;
};

struct InitialWord {
  Address address = 0;
  Word value = 0;
};

/// A further stage of a workload, on the design as the last one has left it.
struct Sequel {
  /// Sets memory up through core 0's port. It is in the history, but not in the counters.
  std::unique_ptr<Program> prologue;
  std::vector<std::unique_ptr<Program>> cores;  ///< With the next, as in Workload.
  std::unique_ptr<Program> epilogue;
};

/// All that one run plays.
struct Workload {
  std::vector<InitialWord> memory;              ///< Every other word starts at 0.
  std::vector<std::unique_ptr<Program>> cores;  ///< One a core; null for a core that stays idle.

  /// More of `memory`, of which the last sweep reads only what the cores have accessed.
  std::vector<InitialWord> image;

  /// For programs that need more than their core ports. Called before cycle 0.
  std::function<void(CpuPorts&)> connect;

  /// Checks the result through core 0's port, once all cores have ended and their stores have
  /// taken effect. It is in neither the history nor the counters. May be null.
  std::unique_ptr<Program> epilogue;

  /// Asked after each epilogue that passes, until it gives nothing. May be null.
  std::function<std::optional<Sequel>()> sequel;

  /// Asked once the cores have stopped, however that was. May be null.
  std::function<std::vector<Experiment>()> experiments;
};

/// What a workload and the driver need to know about the system.
struct Platform {
  unsigned cores = 1;
  unsigned banks = 1;
  bool transactional = true;
  unsigned line_bytes = 32;
  unsigned cache_bytes = 16384;
  unsigned ways = 1;
  Address memory_bytes = 1 << 20;  ///< A workload may address [0, memory_bytes).
  Address log_bytes = 32768;       ///< The size of each core's log after reset.
  Address end_of_logs = 0;         ///< The cores' own logs lie in [memory_bytes, end_of_logs).
  unsigned nesting_levels = 1;     ///< That can roll back alone. Deeper ones merge into the last.
  bool open_nesting = false;       ///< Whether `begin-open` makes an open child, within those.

  /// How a transaction outgrows the hardware, other than by its log: "written more than 32 lines".
  std::string other_limit;
};

}  // namespace atomesh::tb
