#include "analysis/conflicts/episode.hpp"

#include <algorithm>
#include <map>

namespace atomesh::analysis {
namespace {

constexpr std::size_t kNotesOfLine = 256;
constexpr std::size_t kNotesOfRollback = 48;

bool overlap(const Access& left, const Access& right) {
  return left.address < right.address + right.size && right.address < left.address + left.size;
}

bool is_at_port(const Event& event) {
  return event.kind == Event::Kind::Request || event.kind == Event::Kind::Answer;
}

enum class Role : std::uint8_t { None, Told, Rollback };

/// `whole` says that the note's line is in the story.
Role role_of(const Evidence& evidence, const Evidence::Witness& witness, const Note& note,
             bool whole) {
  const Event& event = note.event;
  const bool for_a_witness =
      std::any_of(evidence.witnesses.begin(), evidence.witnesses.end(),
                  [&](const Evidence::Witness& other) { return other.core == note.origin; });
  if (!for_a_witness || event.cycle < witness.since || event.cycle > evidence.until)
    return Role::None;
  if (whole) return Role::Told;
  if (!event.address) return is_at_port(event) ? Role::Told : Role::None;
  if (&witness != &evidence.witnesses.front()) return Role::None;

  // Wherever the victim stands, the answer that tells it of the abort belongs to the story.
  if (is_at_port(event) && event.cycle == evidence.until) return Role::Told;
  return event.cycle >= evidence.rollback_from ? Role::Rollback : Role::None;
}

}  // namespace

void Episode::Line::add(const Access& access) {
  const bool known = std::any_of(accesses.begin(), accesses.end(), [&](const Access& other) {
    return other.address == access.address && other.size == access.size &&
           writes(other.op) == writes(access.op);
  });
  if (!known) accesses.push_back(access);
}

void Episode::Line::add(Note note) {
  if (notes.size() == kNotesOfLine) {
    constexpr std::ptrdiff_t kQuarter = kNotesOfLine / 4;
    notes.erase(notes.begin() + kQuarter, notes.begin() + 2 * kQuarter);
    dropped += kQuarter;
  }
  notes.push_back(std::move(note));
}

void Episode::forget_accesses(Cycle since) {
  for (auto& [address, line] : lines) {
    std::erase_if(line.accesses, [&](const Access& access) { return access.issued >= since; });
  }
  std::erase_if(overflowed, [&](Address line) { return lines[line].accesses.empty(); });
}

std::pair<Access, Sharing> clash(const std::vector<Access>& held, const Access& request) {
  const auto rank = [&](const Access& access) {
    const bool clashes = overlap(access, request) && (writes(access.op) || writes(request.op));
    return std::pair(clashes, writes(access.op));
  };
  const Access& best = *std::max_element(
      held.begin(), held.end(),
      [&](const Access& left, const Access& right) { return rank(left) < rank(right); });
  if (rank(best).first) return {best, Sharing::True};
  return {best, writes(best.op) || writes(request.op) ? Sharing::False : Sharing::Readers};
}

Story Evidence::story() const {
  Story story;
  std::map<std::uint64_t, const Event*> chosen;
  std::map<std::uint64_t, const Event*> rollback;
  for (const Witness& witness : witnesses) {
    for (const auto& [address, line] : witness.episode->lines) {
      const bool whole = address == Episode::kNoLine
                             ? with_signalling
                             : std::find(lines.begin(), lines.end(), address) != lines.end();
      if (whole) story.omitted += line.dropped;
      for (const Note& note : line.notes) {
        const Role role = role_of(*this, witness, note, whole);
        if (role == Role::Told) chosen.emplace(note.order, &note.event);
        if (role == Role::Rollback) rollback.emplace(note.order, &note.event);
      }
    }
  }
  for (; rollback.size() > kNotesOfRollback; ++story.omitted) {
    rollback.erase(std::prev(rollback.end()));
  }
  chosen.merge(rollback);
  for (const Note& note : decisive) chosen[note.order] = &note.event;

  story.events.reserve(chosen.size());
  for (const auto& [order, event] : chosen) story.events.push_back(*event);
  return story;
}

}  // namespace atomesh::analysis
