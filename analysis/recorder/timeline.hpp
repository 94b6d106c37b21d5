// Turns a core's phases into the spans of its timeline.
#pragma once

#include <vector>

#include "analysis/recording/recording.hpp"
#include "tb/design.hpp"

namespace atomesh::analysis {

class SpanWriter {
 public:
  struct Losses {
    Cycle wasted = 0;
    Cycle rollback = 0;
    Cycle backoff = 0;
  };

  /// Extends the present phase to `cycle`. Returns the cycles of `stall` that this adds.
  Cycle extend(Cycle cycle);

  /// Each of these takes effect in the cycle of the last extend().
  void enter(tb::Phase phase);
  void begin_level();
  void end_level(bool commits_to_memory);
  void lose_levels(std::size_t kept);
  void end() { part_ = Part::Idle; }

  /// After end(): the core has been idle until `cycle`, and goes on.
  void resume(Cycle cycle);

  /// The cycles lost since the last call.
  Losses take_losses();

  [[nodiscard]] std::vector<Span> close(Cycle cycles);

 private:
  void idle_until(Cycle cycle);
  void keep_levels(std::size_t kept);
  void join_neighbours(std::size_t from);

  std::vector<Span> spans_;
  std::size_t sealed_ = 0;         ///< The first spans, which belong to other levels, cannot grow.
  std::size_t attempt_start_ = 0;  ///< The first span of the outermost level.
  std::vector<std::size_t> speculative_;  ///< The spans that an abort may turn into `wasted`.
  std::vector<std::size_t> levels_;  ///< For each open level, its first index in `speculative_`.
  Part part_ = Part::Plain;
  bool doomed_ = false;  ///< Set until the abort response says how many levels are lost.
  Losses losses_;
};

}  // namespace atomesh::analysis
