// A behavioural tb::Design for unit tests: one flat memory, with real conflicts and aborts.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "tb/design.hpp"
#include "tb/program.hpp"

namespace atomesh::test {

/// The platform of a system with default caches and logs.
tb::Platform ideal_platform(unsigned cores);

struct IdealOptions {
  tb::Cycle latency = 1;  ///< From a request to its response, and for a buffered store to drain.
  tb::Cycle jitter = 0;   ///< Up to this much more, at random.
  unsigned write_buffer = 8;
  tb::Cycle backoff_base = 8;  ///< 0 turns backoff off.
  tb::Cycle backoff_max = 4096;
  tb::Cycle rollback_cycles = 1;  ///< For each log entry.
  std::uint64_t seed = 1;
  unsigned nesting_retries = 6;
};

/// Follows the core port's rules, with TSO write buffers, the platform's nesting and eager
/// versioning. Conflicts are by line, as under `writer-wins`: a write dooms the readers, and a
/// written line is refused to everyone else. A refused transaction aborts, and a refused plain
/// access retries.
class IdealDesign : public tb::Design {
 public:
  explicit IdealDesign(const tb::Platform& platform, const IdealOptions& options = {});

  void preload(tb::Address address, tb::Word value) override;
  [[nodiscard]] tb::Cycle now() const override { return now_; }
  void offer(tb::CoreId id, const tb::Request& request) override;
  void step(tb::Observer& observer) override;
  [[nodiscard]] tb::Cycle quiet_until() const override;
  void skip_to(tb::Cycle cycle) override;
  [[nodiscard]] tb::Cycle last_activity() const override { return last_activity_; }
  [[nodiscard]] std::vector<std::string> waits() const override;

  /// What memory holds, speculative stores included.
  [[nodiscard]] tb::Value peek(tb::Address address, unsigned size = 4) const;
  /// The cycles that were stepped through, not skipped.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  struct Level {
    bool open = false;
    std::set<tb::Address> read_lines;
    std::set<tb::Address> written_lines;
    std::vector<tb::Request> undo;  ///< The stores that restore memory, oldest first.
  };

  struct Core {
    std::optional<tb::Request> request;
    tb::Cycle request_due = 0;
    std::deque<tb::Request> buffer;
    tb::Cycle buffer_due = 0;
    std::optional<tb::Address> reservation;
    std::optional<tb::Address> refused;  ///< The line that a plain access is retrying.

    unsigned depth = 0;
    std::vector<Level> levels;  ///< Deeper transactions are flattened into the last.
    unsigned kept = 0;          ///< The levels that survive the current abort.
    unsigned child_conflicts = 0;
    tb::Address log_start = 0;
    tb::Address log_bytes = 0;

    tb::Status abort = tb::Status::Ok;  ///< Set until the core acknowledges the abort.
    bool abort_reported = false;
    tb::Cycle rollback_due = tb::kNever;
    unsigned retries = 0;

    // As in the RTL, a cycle's phase is reported in the cycle after it.
    tb::Phase phase = tb::Phase::Plain;
    tb::Phase ending_phase = tb::Phase::Plain;  ///< Of the cycle that the current step ends.
    tb::Phase reported_phase = tb::Phase::Plain;

    /// The outermost level that has the line in that set, counting from 0.
    [[nodiscard]] std::optional<unsigned> level_of(std::set<tb::Address> Level::*lines,
                                                   tb::Address line) const;
    [[nodiscard]] std::size_t log_entries(unsigned from_level = 0) const;
    [[nodiscard]] unsigned innermost() const { return static_cast<unsigned>(levels.size() - 1); }
  };

  void step_core(tb::CoreId id, tb::Observer& observer);
  void finish_rollback(Core& core);
  void drain(tb::CoreId id, tb::Observer& observer);
  std::optional<tb::Response> serve(tb::CoreId id, tb::Observer& observer);
  [[nodiscard]] tb::Status check(const Core& core, const tb::Request& request) const;
  std::optional<tb::Response> control(tb::CoreId id, tb::Observer& observer);
  std::optional<tb::Response> access(tb::CoreId id, tb::Observer& observer);
  bool acquire(tb::CoreId id, tb::Address address, bool writing);
  bool log_line(tb::CoreId id, tb::Address address, tb::Observer& observer);
  tb::Value perform(Core& core, const tb::Request& request);
  [[nodiscard]] tb::Value load(const Core& core, const tb::Request& request) const;
  void poke(tb::Address address, unsigned size, tb::Value value);
  void end_level(tb::CoreId id, tb::Observer& observer);
  void doom(Core& core, tb::Status cause, unsigned kept);
  tb::Cycle random_below(tb::Cycle bound);
  tb::Cycle due();
  [[nodiscard]] tb::Address line_of(tb::Address address) const;

  tb::Platform platform_;
  IdealOptions options_;
  std::vector<Core> cores_;
  std::map<tb::Address, std::uint8_t> memory_;
  tb::Cycle now_ = 0;
  tb::Cycle last_activity_ = 0;
  std::uint64_t steps_ = 0;
  std::uint64_t random_;
};

}  // namespace atomesh::test
