// The worst waits, from histories that are written by hand.
#include <doctest/doctest.h>

#include "sim/run/commit_waits.hpp"

namespace atomesh::test {
namespace {

using tb::Op;
using tb::Status;

struct MeteredCore {
  /// The request takes ten cycles.
  void ask(Op op, std::uint8_t depth, Status status = Status::Ok) {
    meter.add({.core = 1,
               .issued = now,
               .answered = now + 10,
               .op = op,
               .depth = depth,
               .status = status});
    now += 10;
  }

  [[nodiscard]] std::string worst() const {
    const std::optional<sim::Wait> wait = sim::worst_of(meter.worst_waits(now));
    return wait ? sim::in_words(*wait) : "none";
  }

  sim::WaitMeter meter{2};
  tb::Cycle now = 0;
};

TEST_CASE_FIXTURE(MeteredCore, "a wait runs from the first begin to the outermost commit") {
  ask(Op::Load, 0);
  CHECK(worst() == "none");
  ask(Op::Begin, 1);
  ask(Op::End, 0, Status::AbortConflict);
  ask(Op::Begin, 1);
  ask(Op::Begin, 2);
  ask(Op::End, 1);
  CHECK(worst() == "50 cycles and 1 abort on core 1, and still waiting");
  ask(Op::End, 0);
  ask(Op::Begin, 1);
  ask(Op::End, 0);
  CHECK(worst() == "60 cycles and 1 abort on core 1");
}

TEST_CASE_FIXTURE(MeteredCore, "cancel ends a wait, and abort does not") {
  ask(Op::Begin, 1);
  ask(Op::Abort, 0, Status::AbortExplicit);
  ask(Op::Begin, 1);
  ask(Op::Cancel, 0, Status::AbortExplicit);
  ask(Op::Load, 0);
  CHECK(worst() == "40 cycles and 2 aborts on core 1");
}

}  // namespace
}  // namespace atomesh::test
