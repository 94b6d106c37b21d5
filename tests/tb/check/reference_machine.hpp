// A seeded source of legal histories, which uses all the freedom that the rules allow.
#pragma once

#include <string>
#include <vector>

#include "tb/history/row.hpp"

namespace atomesh::test {

using Rows = std::vector<tb::Row>;

/// No store of the machine has this byte.
inline constexpr tb::Value kUnusedByte = 0xee;

struct MachineOptions {
  unsigned seed = 1;
  unsigned cores = 3;
  unsigned bytes = 16;  ///< Of memory: a multiple of 8.
  unsigned rows = 100;
  /// With ties, many cores take several steps in a cycle. Without, each row takes effect in a cycle
  /// of its own, which is even.
  bool ties = false;
  bool nesting = false;   ///< Children abort alone, and open ones commit on their own.
  bool releases = false;  ///< Transactions release lines of 8 bytes.
};

/// Random requests on one memory, with write buffers, late responses, and lazy transactions that
/// read stale snapshots. The run is cut short, with stores buffered and transactions open.
Rows legal_history(const MachineOptions& options);

/// "pass", or the report of a checker that is told after each row how much is settled.
std::string online_verdict(const Rows& rows);

std::string as_csv(const Rows& rows);

}  // namespace atomesh::test
