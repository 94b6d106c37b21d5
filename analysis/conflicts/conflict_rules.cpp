// The detective's conclusions: which accesses met, and what doomed an attempt or blocks a core.
#include <algorithm>
#include <utility>

#include "analysis/conflicts/conflict_analyzer.hpp"

namespace atomesh::analysis {
namespace {

void add_decisive(Evidence& evidence, Note note) {
  note.event.decisive = true;
  evidence.decisive.push_back(std::move(note));
}

template <typename Meeting>
void add_meeting(Evidence& evidence, const Meeting& meeting) {
  for (const Evidence::Witness& witness : {meeting.requester, meeting.holder}) {
    const bool known =
        std::any_of(evidence.witnesses.begin(), evidence.witnesses.end(),
                    [&](const auto& other) { return other.episode == witness.episode; });
    if (!known) evidence.witnesses.push_back(witness);
  }
  evidence.lines.push_back(meeting.conflict.line);
  if (meeting.conflict.evicted) evidence.lines.push_back(*meeting.conflict.evicted);
  add_decisive(evidence, meeting.decision);
}

}  // namespace

Access ConflictAnalyzer::request_for(CoreId core, Address line, bool may_be_buffered) const {
  const Core& state = cores_[core];
  if (may_be_buffered) {
    for (const Access& store : state.buffered) {
      if (line_of(store.address) == line) return store;
    }
  }
  return state.request;
}

Access ConflictAnalyzer::store_of_commit(CoreId committer, CoreId holder, Address line) const {
  const auto accesses_of = [&](CoreId core) {
    const auto& lines = cores_[core].episode->lines;
    const auto found = lines.find(line);
    return found == lines.end() ? std::vector<Access>{} : found->second.accesses;
  };
  const std::vector<Access> held = accesses_of(holder);
  Access best = cores_[committer].request;
  for (const Access& access : accesses_of(committer)) {
    if (!writes(access.op)) continue;
    best = access;
    if (!held.empty() && clash(held, access).second == Sharing::True) break;
  }
  return best;
}

ConflictAnalyzer::Meeting ConflictAnalyzer::meet(CoreId requester, const Access& request,
                                                 CoreId holder, const Note& decision,
                                                 bool by_overflow) const {
  const Core& asker = cores_[requester];
  const Core& keeper = cores_[holder];
  const Episode& held = *keeper.episode;
  const Address line = decision.event.address.value_or(0);
  Conflict conflict{.cycle = decision.event.cycle,
                    .line = line,
                    .requester = {requester, asker.episode->attempt, request},
                    .holder = {holder, held.attempt},
                    .row = decision.event.name,
                    .waits = asker.waits};

  // A line is taken, and W is set, before the access that does it is answered.
  const auto accesses_to = [&](Address wanted) {
    const auto found = held.lines.find(wanted);
    std::vector<Access> accesses;
    if (found != held.lines.end()) accesses = found->second.accesses;
    const bool unexplained_mark =
        decision.event.marks.find('W') != std::string_view::npos &&
        std::none_of(accesses.begin(), accesses.end(),
                     [](const Access& access) { return writes(access.op); });
    if (wanted_line(holder) == wanted && (unexplained_mark || (accesses.empty() && !by_overflow))) {
      accesses.push_back(keeper.request);
    }
    return accesses;
  };

  if (by_overflow) {
    for (const Address evicted : held.overflowed) {
      const bool same_set = evicted % way_bytes_ == line % way_bytes_;
      if (evicted == line || (same_set && !conflict.evicted)) conflict.evicted = evicted;
    }
  }
  if (const std::vector<Access> accesses = accesses_to(line); !accesses.empty()) {
    std::tie(conflict.holder.access, conflict.sharing) = clash(accesses, request);
  } else {
    conflict.sharing = Sharing::Alias;
    const std::vector<Access> others = accesses_to(conflict.evicted.value_or(line));
    if (!others.empty()) conflict.holder.access = others.front();
  }
  const Cycle since = asker.episode->attempt == 0 ? request.issued : 0;
  return {conflict, {requester, asker.episode, since}, {holder, keeper.episode}, decision};
}

std::optional<ConflictAnalyzer::Meeting> ConflictAnalyzer::owner_met(CoreId waiter,
                                                                     const Parked& parked) const {
  const auto owner = owners_.find(line_of(parked.access.address));
  if (owner == owners_.end() || owner->second == waiter) return std::nullopt;
  return meet(waiter, parked.access, owner->second, parked.decision, false);
}

// A transaction has an empty write buffer, so it waits for one line at most.
std::vector<ConflictAnalyzer::Meeting> ConflictAnalyzer::ring_from(CoreId victim) const {
  std::vector<Meeting> ring;
  for (CoreId waiter = victim; ring.size() < cores_.size() && !cores_[waiter].parked.empty();) {
    std::optional<Meeting> meeting = owner_met(waiter, cores_[waiter].parked.back());
    if (!meeting) break;
    waiter = meeting->conflict.holder.core;
    ring.push_back(std::move(*meeting));
    if (waiter == victim) break;
  }
  return ring;
}

Evidence ConflictAnalyzer::solve(Abort& abort) {
  Core& state = cores_[abort.core];
  Evidence evidence{.witnesses = {{abort.core, std::exchange(state.aborted, {})}},
                    .until = abort.told};

  // What dooms a level that this abort has spared is for the next.
  std::optional<Doom> doom;
  for (; !state.dooms.empty(); state.dooms.erase(state.dooms.begin())) {
    Doom& next = state.dooms.front();
    const bool fits = next.cause == abort.cause;
    if (next.kept < abort.kept && (doom || !fits)) break;
    if (fits) doom = std::move(next);
  }

  // No row dooms an attempt that gives up by itself, though one may come too late to count.
  if (!doom) {
    abort.access = state.request;
    evidence.rollback_from = abort.access.issued;
    return evidence;
  }

  const Event& decision = doom->decision.event;
  abort.doomed = decision.cycle;
  abort.row = decision.name;
  abort.line = decision.address;
  abort.access = doom->access;
  add_decisive(evidence, doom->decision);
  if (abort.line) evidence.lines.push_back(*abort.line);
  for (const Meeting& meeting : doom->meetings) {
    abort.conflicts.push_back(meeting.conflict);
    add_meeting(evidence, meeting);
  }

  if (abort.conflicts.empty()) {
    evidence.rollback_from = abort.doomed;
    if (abort.line) evidence.lines.push_back(line_of(abort.access.address));
  } else {
    const Conflict& first = abort.conflicts.front();
    abort.rival = first.holder.core == abort.core ? first.requester.core : first.holder.core;
  }
  if (doom->caller) {
    abort.rival = doom->caller->core;
    evidence.witnesses.push_back(*doom->caller);
  }
  evidence.with_signalling =
      abort.cause == tb::Status::AbortCycle || abort.cause == tb::Status::AbortSerial;
  return evidence;
}

void ConflictAnalyzer::examine(Stuck& stuck, Evidence& evidence) const {
  const Core& state = cores_[stuck.core];
  std::vector<Access> requests(state.buffered.begin(), state.buffered.end());
  if (state.asking) requests.insert(requests.begin(), state.request);
  if (requests.empty()) return;
  stuck.request = requests.front();

  std::optional<Meeting> blocker;
  if (!state.parked.empty()) blocker = owner_met(stuck.core, state.parked.back());
  for (const std::optional<Meeting>& refusal : state.refusals) {
    // It blocks only while its request is open, and its holder's attempt too.
    if (!refusal || refusal->holder.episode != cores_[refusal->holder.core].episode) continue;
    if (blocker && blocker->conflict.cycle > refusal->conflict.cycle) continue;
    for (const Access& request : requests) {
      if (request.issued == refusal->conflict.requester.access.issued) blocker = refusal;
    }
  }
  if (!blocker) return;
  stuck.blocked = blocker->conflict;
  add_meeting(evidence, *blocker);
}

}  // namespace atomesh::analysis
