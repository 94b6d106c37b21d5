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

  /// The present phase has lasted until `cycle`. Gives the cycles of `stall` that this adds.
  Cycle extend(Cycle cycle);

  /// Each of these takes effect where extend() has got to.
  void enter(tb::Phase phase);
  void begin_level();
  void end_level(bool publishes);
  void lose_levels(std::size_t kept);
  void end() { part_ = Part::Idle; }

  /// After end(): the core has been idle until `cycle`, and goes on.
  void resume(Cycle cycle);

  /// What has been lost since the last call.
  Losses take_losses();

  [[nodiscard]] std::vector<Span> close(Cycle cycles);

 private:
  void idle_until(Cycle cycle);
  void keep_levels(std::size_t kept);
  void join_neighbours(std::size_t from);

  std::vector<Span> spans_;
  std::size_t sealed_ = 0;             ///< So many spans are of other levels, and cannot grow.
  std::size_t attempt_start_ = 0;      ///< The first span of the outermost level.
  std::vector<std::size_t> at_stake_;  ///< The spans that an abort may turn into `wasted`.
  std::vector<std::size_t> levels_;    ///< Where each open level's start in `at_stake_`.
  Part part_ = Part::Plain;
  bool doomed_ = false;  ///< Until the core is told how many levels that costs.
  Losses losses_;
};

}  // namespace atomesh::analysis
