#include "sim/inspect/episode.hpp"

#include <algorithm>
#include <map>

namespace atomesh::sim::inspect {
namespace {

constexpr std::size_t kNotesOfLine = 256;
constexpr std::size_t kNotesOfRollback = 48;

bool overlap(const Access& left, const Access& right) {
  return left.address < right.address + right.size && right.address < left.address + left.size;
}

bool is_at_port(const Event& event) {
  return event.kind == Event::Kind::Request || event.kind == Event::Kind::Answer;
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
  const auto is_witness = [&](CoreId core) {
    return std::any_of(witnesses.begin(), witnesses.end(),
                       [&](const Witness& witness) { return witness.core == core; });
  };
  Story story;
  std::map<std::uint64_t, const Event*> chosen;
  std::map<std::uint64_t, const Event*> rollback;
  for (const Witness& witness : witnesses) {
    const bool first = &witness == &witnesses.front();
    for (const auto& [address, line] : witness.episode->lines) {
      const bool lineless = address == Episode::kNoLine;
      const bool at_stake = std::find(lines.begin(), lines.end(), address) != lines.end();
      if (at_stake || (lineless && with_signalling)) story.omitted += line.dropped;
      for (const auto& [order, origin, event] : line.notes) {
        if (event.cycle < witness.since || event.cycle > until || !is_witness(origin)) continue;
        // Wherever the core stands, the answer that tells it of the abort belongs to the story.
        const bool tells = first && is_at_port(event) && event.cycle == until;
        if (at_stake || tells || (lineless && (with_signalling || is_at_port(event)))) {
          chosen.emplace(order, &event);
        } else if (first && !lineless && event.cycle >= rollback_from) {
          rollback.emplace(order, &event);
        }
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

}  // namespace atomesh::sim::inspect
