// Turns what the core ports show into the rows of a history, in order.
#pragma once

#include <deque>
#include <vector>

#include "tb/driver/core_state.hpp"
#include "tb/driver/row_queue.hpp"
#include "tb/history/row.hpp"

namespace atomesh::tb {

/// Whether the row is of a store that went to the write buffer.
inline bool is_buffered(const Row& row) {
  return row.op == Op::Store && row.status == Status::Ok && !row.performed && !row.uncached;
}

class HistoryRecorder {
 public:
  /// Each row goes to `history` and then to `checker`. Either may be null.
  HistoryRecorder(const Platform& platform, HistorySink* history, HistorySink* checker);

  void initial(Address address, Word value);

  void request_performed(CoreId core, Cycle now);
  void store_performed(CoreId core, Cycle now);

  /// Records the core's request with its response, and returns the row as far as it is known.
  Row answered(CoreId core, const CoreState& state, Cycle now);

  /// Passes the complete rows to the sinks. If the checker throws, it gets no more rows.
  void release() { pass_to_sinks(false); }

  /// Passes all rows to the sinks. Stores that are still buffered go without `performed`.
  void flush() { pass_to_sinks(true); }

  /// Lets the checker catch up. No request or store may be in flight. Later rows go only to the
  /// checker.
  void end_history(Cycle now);
  /// Later rows go to the history again. Returns its rows so far, initial words included.
  std::uint64_t resume_history();
  void end_checking() { checker_ = nullptr; }

  /// Whether the checker is still running, and has a row for everything that has taken effect.
  [[nodiscard]] bool checker_is_complete() const {
    return checker_ != nullptr && unanswered_.empty();
  }

 private:
  struct Effect {
    CoreId core;
    Cycle cycle;
  };

  void pass_to_sinks(bool pending_too);
  template <typename Call>
  void for_each_sink(const Call& call);

  std::uint8_t line_bytes_;
  HistorySink* history_;
  HistorySink* checker_;
  bool history_has_ended_ = false;
  std::uint64_t rows_in_history_ = 0;
  std::vector<Effect> unanswered_;  ///< Performed requests, oldest first. Seldom more than a few.
  RowQueue queue_;
  std::vector<std::deque<RowQueue::Ticket>> buffered_;
  Cycle settled_ = 0;
};

}  // namespace atomesh::tb
