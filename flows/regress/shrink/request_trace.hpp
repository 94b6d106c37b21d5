// Records the requests of a run, and writes a stream that repeats them in the same cycles.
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
  std::uint32_t attempt = 0;   ///< Changes whenever the core is outside all transactions.
  unsigned depth = 0;          ///< Before the request.
  bool made_progress = false;  ///< It committed, or completed outside a transaction.
  bool timed = true;           ///< If false, it is issued as soon as the core is free.
  bool retries = false;        ///< For a `begin`: an abort retries the transaction.
  /// An error response after which the core continued.
  tb::Status expected = tb::Status::Ok;
};

struct RequestTrace {
  std::vector<tb::InitialWord> memory;
  std::vector<Step> steps;  ///< In the order of their issue.
  bool whole = true;        ///< False if the run was too long, and these are its last steps.
  bool nests = false;       ///< Whether an inner transaction can abort alone.

  /// The stream is legal whichever steps have been removed: a transaction that has lost its `end`
  /// gets one, and the accesses of one that has lost its `begin` become non-transactional.
  [[nodiscard]] std::string stream() const;

  /// Replaces each core's final run of uncommitted attempts by the longest of them, set to retry.
  void collapse_retries();
};

struct RecordedRun {
  tb::Outcome outcome;
  /// Unlike a history, it includes requests that got no response, the operands of aborted requests,
  /// and the requests of the workload's check and of the final check.
  RequestTrace request_trace;
};

/// Runs the workload on a design that is at cycle 0.
RecordedRun record(const sim::RunOptions& options, tb::Design& design);

}  // namespace atomesh::flows
