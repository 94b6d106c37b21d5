#include "analysis/recorder/timeline.hpp"

#include <utility>

namespace atomesh::analysis {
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

bool is_speculative(Part part) { return part >= Part::Useful && part <= Part::Commit; }

}  // namespace

Cycle SpanWriter::extend(Cycle cycle) {
  const Cycle start = spans_.empty() ? 0 : spans_.back().end;
  if (cycle <= start || part_ == Part::Idle) return 0;
  if (spans_.size() > sealed_ && spans_.back().part == part_) {
    spans_.back().end = cycle;
  } else {
    if (!levels_.empty() && is_speculative(part_)) speculative_.push_back(spans_.size());
    spans_.push_back({start, cycle, part_});
  }

  const Cycle length = cycle - start;
  if (part_ == Part::Wasted) losses_.wasted += length;
  if (part_ == Part::Rollback) losses_.rollback += length;
  if (part_ == Part::Backoff) losses_.backoff += length;
  return part_ == Part::Stall ? length : 0;
}

void SpanWriter::enter(tb::Phase phase) {
  if (part_ == Part::Idle) return;
  part_ = part_of(phase);
  if (part_ == Part::Rollback) doomed_ = true;
}

void SpanWriter::begin_level() {
  sealed_ = spans_.size();
  if (levels_.empty()) attempt_start_ = sealed_;
  levels_.push_back(speculative_.size());
}

void SpanWriter::end_level(bool commits_to_memory) {
  if (levels_.empty()) return;
  if (commits_to_memory || levels_.size() == 1) return keep_levels(levels_.size() - 1);
  levels_.pop_back();
}

void SpanWriter::lose_levels(std::size_t kept) {
  doomed_ = false;
  if (kept >= levels_.size()) return;
  for (std::size_t index = levels_[kept]; index < speculative_.size(); ++index) {
    Span& span = spans_[speculative_[index]];
    span.part = Part::Wasted;
    losses_.wasted += span.end - span.start;
  }
  keep_levels(kept);
}

void SpanWriter::keep_levels(std::size_t kept) {
  speculative_.resize(levels_[kept]);
  levels_.resize(kept);
  if (kept == 0) join_neighbours(attempt_start_);
  sealed_ = spans_.size();
}

void SpanWriter::resume(Cycle cycle) {
  idle_until(cycle);
  part_ = Part::Plain;
}

void SpanWriter::idle_until(Cycle cycle) {
  const Cycle start = spans_.empty() ? 0 : spans_.back().end;
  if (start < cycle) spans_.push_back({start, cycle, Part::Idle});
}

SpanWriter::Losses SpanWriter::take_losses() { return std::exchange(losses_, {}); }

std::vector<Span> SpanWriter::close(Cycle cycles) {
  if (doomed_) lose_levels(0);
  idle_until(cycles);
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

}  // namespace atomesh::analysis
