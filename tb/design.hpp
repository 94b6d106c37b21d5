// The design under test, as the driver sees it. Simulation engines implement this.
#pragma once

#include <string>
#include <vector>

#include "tb/core_port.hpp"
#include "tb/cpu_ports.hpp"
#include "tb/utilization.hpp"

namespace atomesh::tb {

/// What a core's time is being spent on, as its cache reports it.
enum class Phase : std::uint8_t {
  Plain,
  Transaction,
  Log,      ///< Copying a line to the undo log.
  LogMiss,  ///< Waiting for the log's memory.
  Commit,
  Stall,  ///< Kept waiting by another core's transaction.
  Backoff,
  Rollback,
  Aborted,  ///< Rolled back, and waiting for the core to acknowledge it.
};

/// Receives what the design shows in a cycle. Within one cycle, cores are answered in rising order.
/// An access is reported as performed before it is answered, by a cache or, cycles earlier, by a
/// bank.
class Observer {
 public:
  virtual ~Observer() = default;

  /// The core is in `phase` from cycle `since` on, which may be the cycle before this one.
  virtual void phase_changed(CoreId core, Phase phase, Cycle since) = 0;

  /// The core's log now occupies [start, end).
  virtual void log_grew(CoreId core, Address start, Address end) = 0;

  /// The core's outstanding access, or an `end` that commits, takes effect in this cycle. A store
  /// that is answered without this call has gone to the write buffer.
  virtual void request_performed(CoreId core) = 0;

  /// The oldest store in the core's write buffer takes effect in this cycle.
  virtual void store_performed(CoreId core) = 0;

  /// A contention policy has made the core's request wait. The cache retries it after a pause.
  virtual void request_deferred(CoreId core) = 0;

  /// The core is granted serial mode, or releases it.
  virtual void serial_changed(CoreId core, bool granted) = 0;

  /// The core's transaction, which commits in this cycle, has run in serial mode.
  virtual void committed_serially(CoreId core) = 0;

  /// The core's request is answered in this cycle. It may offer the next one at once.
  virtual void answered(CoreId core, const Response& response) = 0;
};

class Design {
 public:
  virtual ~Design() = default;

  /// Sets a word of memory without spending cycles. Only for lines that no cache holds yet.
  virtual void preload(Address address, Word value) = 0;

  /// The present cycle. Cycle 0 is the first in which the design accepts requests.
  [[nodiscard]] virtual Cycle now() const = 0;

  /// Offers a request from this cycle on. The core must have none outstanding.
  virtual void offer(CoreId core, const Request& request) = 0;

  /// Ends this cycle with a clock edge, and reports what the next one shows.
  /// Throws Wrong if an assertion in the design fails.
  virtual void step(Observer& observer) = 0;

  /// The first cycle in which the design has work to do if no core offers anything more: now()
  /// while it is busy, a later one while it only waits for time to pass, else kNever.
  [[nodiscard]] virtual Cycle quiet_until() const = 0;

  /// Moves on to a cycle no later than quiet_until(). There is nothing to report on the way.
  virtual void skip_to(Cycle cycle) = 0;

  /// For a design that is slow to skip: the most cycles to skip between checks for an interrupt.
  [[nodiscard]] virtual Cycle longest_skip() const { return kNever; }

  /// The last cycle in which a row of a protocol table fired, in a cache or a bank.
  [[nodiscard]] virtual Cycle last_activity() const = 0;

  /// How busy the design has been since the last call.
  virtual Utilization take_utilization() { return {}; }

  /// Null if the design has only core ports.
  [[nodiscard]] virtual CpuPorts* cpu_ports() { return nullptr; }

  /// One sentence for each cache or bank that waits for something, or that was last refused.
  [[nodiscard]] virtual std::vector<std::string> waits() const = 0;
};

}  // namespace atomesh::tb
