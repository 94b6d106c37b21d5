// How a run ended, and what it counted.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "tb/core_port.hpp"
#include "tb/experiment.hpp"
#include "tb/utilization.hpp"

namespace atomesh::tb {

enum class Verdict : std::uint8_t { Pass, Wrong, Deadlock, Livelock, Timeout, Interrupted };

/// "pass", "wrong", "deadlock" and so on.
std::string_view name(Verdict verdict);

/// How a stage of a run ended.
struct Ending {
  Verdict verdict = Verdict::Pass;
  std::string message;
};

/// Where one core's time went. The parts add up to Outcome::cycles.
struct CycleParts {
  Cycle plain = 0;
  Cycle useful = 0;
  Cycle log = 0;
  Cycle log_miss = 0;
  Cycle commit = 0;
  Cycle stall = 0;
  Cycle backoff = 0;
  Cycle wasted = 0;
  Cycle rollback = 0;
  Cycle idle = 0;

  bool operator==(const CycleParts&) const = default;
};

struct CoreStatistics {
  std::uint64_t commits = 0;  ///< Of outermost transactions.
  std::uint64_t aborts = 0;
  CycleParts cycles;

  bool operator==(const CoreStatistics&) const = default;
};

/// Aborts by their cause.
struct AbortCounts {
  std::array<std::uint64_t, kStatusCount> by_status{};

  std::uint64_t& operator[](Status cause) { return by_status.at(static_cast<unsigned>(cause)); }
  std::uint64_t operator[](Status cause) const {
    return by_status.at(static_cast<unsigned>(cause));
  }
  bool operator==(const AbortCounts&) const = default;
};

struct Outcome {
  Verdict verdict = Verdict::Pass;
  std::string message;  ///< Why the run did not pass. May have several lines.

  Cycle cycles = 0;            ///< Until the last core ended, or the run was cut short.
  Cycle uncounted = 0;         ///< Cycles between a workload's stages. They are in no other count.
  std::uint64_t requests = 0;  ///< Those that were answered: the rows of the history.
  std::uint64_t commits = 0;
  std::uint64_t serial_commits = 0;
  std::uint64_t releases =
      0;  ///< Early releases in transactions, whether or not they freed a line.
  std::uint64_t aborts = 0;
  AbortCounts aborts_by_cause;
  std::vector<CoreStatistics> cores;
  std::vector<Experiment> experiments;
  Utilization utilization;

  /// The run's last cycle, as the history numbers cycles.
  [[nodiscard]] Cycle last_cycle() const { return cycles + uncounted; }

  bool operator==(const Outcome&) const = default;
};

}  // namespace atomesh::tb
