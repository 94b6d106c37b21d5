#include "analysis/conflicts/attempt_record.hpp"

#include <algorithm>
#include <map>

namespace atomesh::analysis {
namespace {

constexpr std::size_t kMostEventsPerLine = 256;
constexpr std::size_t kMostRollbackEvents = 48;

bool overlap(const Access& left, const Access& right) {
  return left.address < right.address + right.size && right.address < left.address + left.size;
}

bool is_at_port(const Event& event) {
  return event.kind == Event::Kind::Request || event.kind == Event::Kind::Response;
}

enum class Role : std::uint8_t { None, Included, Rollback };

/// `whole` says that all events of this event's line are in the trace.
Role role_of(const TraceSources& sources, const TraceSources::Participant& participant,
             const RecordedEvent& recorded, bool whole) {
  const Event& event = recorded.event;
  const bool for_a_participant = std::any_of(
      sources.participants.begin(), sources.participants.end(),
      [&](const TraceSources::Participant& other) { return other.core == recorded.origin; });
  if (!for_a_participant || event.cycle < participant.since || event.cycle > sources.until)
    return Role::None;
  if (whole) return Role::Included;
  if (!event.address) return is_at_port(event) ? Role::Included : Role::None;
  if (&participant != &sources.participants.front()) return Role::None;

  // The victim's abort response is in the trace, whichever line its request was for.
  if (is_at_port(event) && event.cycle == sources.until) return Role::Included;
  return event.cycle >= sources.rollback_from ? Role::Rollback : Role::None;
}

}  // namespace

void AttemptRecord::Line::add(const Access& access) {
  const bool known = std::any_of(accesses.begin(), accesses.end(), [&](const Access& other) {
    return other.address == access.address && other.size == access.size &&
           writes(other.op) == writes(access.op);
  });
  if (!known) accesses.push_back(access);
}

void AttemptRecord::Line::add(RecordedEvent recorded) {
  if (events.size() == kMostEventsPerLine) {
    constexpr std::ptrdiff_t kQuarter = kMostEventsPerLine / 4;
    events.erase(events.begin() + kQuarter, events.begin() + 2 * kQuarter);
    dropped += kQuarter;
  }
  events.push_back(std::move(recorded));
}

void AttemptRecord::Line::forget(Cycle since) {
  std::erase_if(accesses, [&](const Access& access) { return access.issued >= since; });
}

void AttemptRecord::forget_accesses(Cycle since) {
  for (auto& [address, line] : lines) line.forget(since);
  std::erase_if(overflowed, [&](Address line) { return lines[line].accesses.empty(); });
}

LineCounts AttemptRecord::count_lines() const {
  const auto reads = [](tb::Op op) {
    return op != tb::Op::Store && op != tb::Op::StoreConditional;
  };
  LineCounts counts;
  for (const auto& [address, line] : lines) {
    if (std::ranges::any_of(line.accesses, reads, &Access::op)) ++counts.read;
    if (std::ranges::any_of(line.accesses, writes, &Access::op)) ++counts.written;
  }
  return counts;
}

std::pair<Access, Sharing> closest_access(const std::vector<Access>& held, const Access& request) {
  const auto rank = [&](const Access& access) {
    const bool conflicting = overlap(access, request) && (writes(access.op) || writes(request.op));
    return std::pair(conflicting, writes(access.op));
  };
  const Access& best = *std::max_element(
      held.begin(), held.end(),
      [&](const Access& left, const Access& right) { return rank(left) < rank(right); });
  if (rank(best).first) return {best, Sharing::True};
  return {best, writes(best.op) || writes(request.op) ? Sharing::False : Sharing::Readers};
}

EventTrace TraceSources::build() const {
  EventTrace trace;
  std::map<std::uint64_t, const Event*> chosen;
  std::map<std::uint64_t, const Event*> rollback;
  for (const Participant& participant : participants) {
    for (const auto& [address, line] : participant.record->lines) {
      const bool whole = address == AttemptRecord::kNoLine
                             ? with_control_messages
                             : std::find(lines.begin(), lines.end(), address) != lines.end();
      if (whole) trace.omitted += line.dropped;
      for (const RecordedEvent& recorded : line.events) {
        const Role role = role_of(*this, participant, recorded, whole);
        if (role == Role::Included) chosen.emplace(recorded.order, &recorded.event);
        if (role == Role::Rollback) rollback.emplace(recorded.order, &recorded.event);
      }
    }
  }
  for (; rollback.size() > kMostRollbackEvents; ++trace.omitted) {
    rollback.erase(std::prev(rollback.end()));
  }
  chosen.merge(rollback);
  for (const RecordedEvent& recorded : decisive) chosen[recorded.order] = &recorded.event;

  trace.events.reserve(chosen.size());
  for (const auto& [order, event] : chosen) trace.events.push_back(*event);
  return trace;
}

}  // namespace atomesh::analysis
