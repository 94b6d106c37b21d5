#include "sim/inspect/timeline.hpp"

#include <utility>

namespace atomesh::sim::inspect {
namespace {

Part part_of(tb::Phase phase) {
  switch (phase) {
    case tb::Phase::Plain: return Part::Plain;
    case tb::Phase::Transaction: return Part::Useful;
    case tb::Phase::Log: return Part::Log;
    case tb::Phase::LogMiss: return Part::LogMiss;
    case tb::Phase::Commit: return Part::Commit;
    case tb::Phase::Stall: return Part::Stall;
    case tb::Phase::Backoff: return Part::Backoff;
    case tb::Phase::Rollback: return Part::Rollback;
    case tb::Phase::Aborted: break;
  }
  return Part::Wasted;
}

bool is_at_stake(Part part) { return part >= Part::Useful && part <= Part::Commit; }

}  // namespace

Cycle SpanWriter::extend(Cycle cycle) {
  const Cycle start = spans_.empty() ? 0 : spans_.back().end;
  if (cycle <= start || part_ == Part::Idle) return 0;
  const Part part = lost_ && is_at_stake(part_) ? Part::Wasted : part_;
  if (spans_.size() > attempt_start_ && spans_.back().part == part) {
    spans_.back().end = cycle;
  } else {
    spans_.push_back({start, cycle, part});
  }

  const Cycle length = cycle - start;
  if (part == Part::Wasted) losses_.wasted += length;
  if (part == Part::Rollback) losses_.rollback += length;
  if (part == Part::Backoff) losses_.backoff += length;
  return part == Part::Stall ? length : 0;
}

void SpanWriter::enter(tb::Phase phase) {
  if (part_ == Part::Idle) return;
  part_ = part_of(phase);
  if (part_ == Part::Rollback || part_ == Part::Wasted) lose_attempt();
}

void SpanWriter::begin_attempt() {
  attempt_start_ = spans_.size();
  lost_ = false;
}

void SpanWriter::lose_attempt() {
  if (std::exchange(lost_, true)) return;
  for (std::size_t index = attempt_start_; index < spans_.size(); ++index) {
    Span& span = spans_[index];
    if (!is_at_stake(span.part)) continue;
    span.part = Part::Wasted;
    losses_.wasted += span.end - span.start;
  }
  join_neighbours(attempt_start_);
}

SpanWriter::Losses SpanWriter::take_losses() { return std::exchange(losses_, {}); }

std::vector<Span> SpanWriter::close(Cycle cycles) {
  const Cycle start = spans_.empty() ? 0 : spans_.back().end;
  if (start < cycles) spans_.push_back({start, cycles, Part::Idle});
  join_neighbours(0);
  return std::move(spans_);
}

void SpanWriter::join_neighbours(std::size_t from) {
  std::size_t kept = from;
  for (std::size_t index = from; index < spans_.size(); ++index) {
    if (kept > from && spans_[kept - 1].part == spans_[index].part) {
      spans_[kept - 1].end = spans_[index].end;
    } else {
      spans_[kept++] = spans_[index];
    }
  }
  spans_.resize(kept);
}

}  // namespace atomesh::sim::inspect
