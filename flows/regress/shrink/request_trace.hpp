// The requests of a run, and a stream that makes them again in the same cycles.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/run/run.hpp"

namespace atomesh::flows {

struct Step {
  tb::CoreId core = 0;
  tb::Request request;
  tb::Cycle issued = 0;
  tb::Cycle answered = tb::kNever;
  std::uint32_t attempt = 0;  ///< Changes whenever the core is outside all transactions.
  unsigned depth = 0;         ///< Before the request.
  bool got_through = false;   ///< It was a commit, or was answered outside a transaction.
  bool timed = true;          ///< False: as soon as the core can.
  bool retries = false;       ///< For a `begin`: an abort comes back here, and does not go on.
  tb::Status expected =
      tb::Status::Ok;  ///< An error that it got, and after which its core went on.
};

struct RequestTrace {
  std::vector<tb::InitialWord> memory;
  std::vector<Step> steps;  ///< In the order of their issue.
  bool whole = true;        ///< False if the run was too long, and these are its last steps.
  bool nests = false;       ///< Whether an inner transaction can abort alone.

  /// Legal whichever steps have been taken out: a transaction that has lost its `end` gets one,
  /// and the accesses of one that has lost its `begin` are plain.
  [[nodiscard]] std::string stream() const;

  /// Replaces the attempts that each core ends with, none of which has committed, by the longest
  /// of them, which retries.
  void roll_up_retries();
};

struct Recording {
  tb::Outcome outcome;
  /// Unlike a history, it has the requests that were never answered, the operands of those that
  /// were aborted, the workload's final check, and the sweep.
  RequestTrace request_trace;
};

/// Runs the workload on a design that is at cycle 0.
Recording record(const sim::RunOptions& options, tb::Design& design);

}  // namespace atomesh::flows
