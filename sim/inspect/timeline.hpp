// Turns a core's phases into the spans of its timeline.
#pragma once

#include <vector>

#include "sim/inspect/recording.hpp"
#include "tb/design.hpp"

namespace atomesh::sim::inspect {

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
  void begin_attempt();
  void lose_attempt();
  void end() { part_ = Part::Idle; }

  /// What has been lost since the last call.
  Losses take_losses();

  [[nodiscard]] std::vector<Span> close(Cycle cycles);

 private:
  void join_neighbours(std::size_t from);

  std::vector<Span> spans_;
  std::size_t attempt_start_ = 0;  ///< The first span that an abort would turn into `wasted`.
  Part part_ = Part::Plain;
  bool lost_ = false;
  Losses losses_;
};

}  // namespace atomesh::sim::inspect
