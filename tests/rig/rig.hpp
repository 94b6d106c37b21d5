// Runs a machine's RTL for a test: under a stream or a workload with all checks on, or by hand.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "sim/run/result.hpp"
#include "tb/history/row.hpp"
#include "tests/rig/holds.hpp"
#include "tests/rig/machine.hpp"
#include "tests/rig/trace_log.hpp"

namespace atomesh::test {

using Cores = std::vector<tb::CoreId>;
using Statuses = std::vector<tb::Status>;

struct Staging {
  Hold hold;
  std::uint64_t seed = 1;
  unsigned stalls = 0;  ///< Percent.
  bool traced = true;   ///< False leaves the events out of the trace, for long runs.
};

/// A run, up to where the cores have ended and their stores have taken effect. The reads of `final`
/// and the final check come later, and are not in it.
struct Record : Trace, sim::Result {
  std::vector<tb::Row> history;

  /// A core's requests of one kind.
  [[nodiscard]] std::vector<tb::Row> requests(tb::CoreId core, tb::Op op) const;
  /// How many cycles each of them took.
  [[nodiscard]] Cycles latencies(tb::CoreId core, tb::Op op) const;
  /// The status of each of a core's aborts, in order.
  [[nodiscard]] Statuses aborts(tb::CoreId core) const;
  /// The cores in the order of their commits.
  [[nodiscard]] Cores committers() const;
};

using Set = std::map<std::string, std::string>;

class Rig : private tb::Observer {
 public:
  explicit Rig(const Machine& machine, const Staging& staging = {});
  Rig(const Rig&) = delete;
  Rig& operator=(const Rig&) = delete;

  /// Runs a stream from cycle 0, whatever its verdict. In the text, `;` also ends a line.
  Record try_stream(std::string_view text, tb::Cycle max_cycles = tb::kNever);
  /// The same for what `atomesh run` takes: a built-in workload, a scenario or a file.
  Record try_workload(const std::string& name, const Set& set = {},
                      tb::Cycle max_cycles = tb::kNever);

  /// Offers a request on a core's port, and clocks the design until the response.
  tb::Response ask(tb::CoreId core, const tb::Request& request);
  /// The two halves of ask(), for a request that waits while other cores go on.
  void offer(tb::CoreId core, const tb::Request& request);
  tb::Response await_response(tb::CoreId core);
  void idle(tb::Cycle cycles);

  /// Resets the design, and starts a new trace.
  void reset();

  [[nodiscard]] const sim::Simulation& simulation() const { return *simulation_; }
  [[nodiscard]] const Trace& trace() const { return trace_; }

 private:
  class Tap;

  void phase_changed(tb::CoreId core, tb::Phase phase, tb::Cycle since) override;
  void log_grew(tb::CoreId core, tb::Address start, tb::Address end) override;
  void request_performed(tb::CoreId core) override;
  void store_performed(tb::CoreId core) override;
  void request_deferred(tb::CoreId core) override;
  void serial_changed(tb::CoreId core, bool granted) override;
  void committed_serially(tb::CoreId core) override;
  void answered(tb::CoreId core, const tb::Response& response) override;

  gen::System system_;
  std::uint64_t seed_;
  Trace trace_;
  std::unique_ptr<sim::Simulation> simulation_;
  tb::Observer* driver_ = nullptr;  ///< Gets the same callbacks while a workload runs.
  std::map<tb::CoreId, tb::Response> responses_;
};

/// Throws, with the run's message, unless it passed.
Record passed(Record record);

/// Runs a stream that must pass, on a new instance of the machine.
Record run_stream(const Machine& machine, std::string_view stream, const Staging& staging = {});

/// Runs a workload that must pass, on a new instance of the machine.
Record run_workload(const Machine& machine, const std::string& name, const Set& set = {},
                    const Staging& staging = {});

}  // namespace atomesh::test
