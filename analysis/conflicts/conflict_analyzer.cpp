#include "analysis/conflicts/conflict_analyzer.hpp"

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "gen/hardware/encodings.hpp"
#include "gen/protocols/dir_symbols.hpp"
#include "gen/protocols/l1_symbols.hpp"

namespace atomesh::analysis {
namespace {

using Kind = Event::Kind;

/// Outside transactions only the latest notes matter, so the others are let go now and then.
constexpr std::size_t kNotesOutside = 512;

bool among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

bool has_value(const gen::Encoding& encoding, std::string_view name) {
  return std::any_of(encoding.values.begin(), encoding.values.end(),
                     [&](const auto& value) { return value.name == name; });
}

bool does(const gen::Row& row, const gen::Action& action) {
  return std::find(row.then.begin(), row.then.end(), action) != row.then.end();
}

std::string_view marks_of(const sim::CacheDecision& decision) {
  // The slot of a line that has gone may keep its R for a while, to no effect.
  const bool present = decision.next_state != gen::l1::I.name;
  return marks_text((present && decision.read ? 1U : 0U) + (present && decision.written ? 2U : 0U) +
                    (decision.overflowed ? 4U : 0U));
}

Event row_event(Cycle now, Kind kind, CoreId core, const sim::Decision& decision) {
  return {.cycle = now,
          .kind = kind,
          .core = core,
          .address = decision.line,
          .name = decision.row,
          .state = decision.state,
          .trigger = decision.event,
          .next_state = decision.next_state};
}

std::optional<Address> address_of(const Access& access) {
  return tb::accesses_memory(access.op) ? std::optional(access.address) : std::nullopt;
}

}  // namespace

ConflictAnalyzer::ConflictAnalyzer(const gen::System& system, const gen::Protocol& protocol)
    : map_(system),
      line_bytes_(4 * system.line_words),
      way_bytes_(static_cast<Address>(system.cache_size.count / system.ways)),
      nesting_levels_(system.levels()),
      cores_(system.cores),
      banks_(system.banks) {
  namespace l1 = gen::l1;
  for (const gen::Row& row : protocol.l1.rows()) {
    Effects& effects = effects_[row.name];
    for (const auto& [action, cause] : {std::pair{l1::tx::Conflict, tb::Status::AbortConflict},
                                        {l1::tx::Overflow, tb::Status::AbortOverflow},
                                        {l1::tx::Capacity, tb::Status::AbortCapacity},
                                        {l1::tx::Cycle, tb::Status::AbortCycle},
                                        {l1::tx::Serial, tb::Status::AbortSerial}}) {
      if (does(row, action)) effects.dooms = cause;
    }
    effects.refuses = does(row, l1::snoop_rsp::Nack) || does(row, l1::snoop_rsp::NackOverflow);
    effects.puts_off = does(row, l1::snoop_rsp::Retry);
    effects.by_overflow = does(row, l1::snoop_rsp::NackOverflow) || does(row, l1::tx::Overflow);
    effects.sets_overflow = does(row, l1::rw_bits::Overflow);
  }
  for (const gen::Row& row : protocol.dir.rows()) {
    if (does(row, gen::dir::queue::Park)) parking_rows_.push_back(row.name);
  }
}

// ---------------------------------------------------------------------------------------- Ports

void ConflictAnalyzer::asked(CoreId core, const Access& access, bool begins) {
  Core& state = cores_[core];
  if (begins || (state.episode->attempt == 0 && state.episode->notes > kNotesOutside)) {
    state.episode = std::make_shared<Episode>();
    state.dooms.clear();
  }
  state.request = access;
  state.asking = true;
  state.waits = 0;
  note(core, {.cycle = access.issued,
              .kind = Kind::Request,
              .core = core,
              .address = address_of(access),
              .name = tb::name(access.op),
              .source = access.source});
}

void ConflictAnalyzer::answered(const tb::Row& row, std::uint32_t attempt) {
  Core& state = cores_[row.core];
  state.asking = false;
  note(row.core, {.cycle = row.answered,
                  .kind = Kind::Answer,
                  .core = row.core,
                  .address = address_of(state.request),
                  .name = tb::name(row.status)});
  if (tb::accesses_memory(row.op) && row.status == tb::Status::Ok) {
    if (attempt != 0) state.episode->lines[line_of(row.address)].add(state.request);
    if (row.op == tb::Op::Store && !row.performed) state.buffered.push_back(state.request);
  }
  if (tb::is_abort(row.status)) state.aborted = state.episode;
  follow_levels(state, row);
  if (attempt == 0 && state.episode->attempt != 0) state.episode = std::make_shared<Episode>();
  state.episode->attempt = attempt;
}

void ConflictAnalyzer::follow_levels(Core& state, const tb::Row& row) const {
  const std::size_t children = std::clamp<unsigned>(row.depth, 1, nesting_levels_) - 1;
  const bool lets_go = tb::is_abort(row.status) || row.performed;
  if (lets_go && row.depth > 0 && children < state.children.size()) {
    state.episode->forget_accesses(state.children[children]);
  }
  state.children.resize(children, row.answered);
}

std::optional<Address> ConflictAnalyzer::wanted_line(CoreId core) const {
  const Core& state = cores_[core];
  if (!state.asking || !tb::accesses_memory(state.request.op)) return std::nullopt;
  return line_of(state.request.address);
}

// ---------------------------------------------------------------------------- Rows and messages

void ConflictAnalyzer::traced(const sim::TraceEvent& event) {
  std::visit([&](const auto& what) { this->follow(event.cycle, what); }, event.what);
}

void ConflictAnalyzer::follow(Cycle now, const sim::CacheDecision& decision) {
  namespace l1 = gen::l1;
  if (decision.event == l1::Replace.name && decision.state == l1::I.name) return;  // An empty slot.
  const CoreId core = decision.unit;
  Core& state = cores_[core];
  Event event = row_event(now, Kind::CacheRow, core, decision);
  if (among(decision.event, {l1::Locate.name, l1::Preempt.name})) {
    event.address.reset();
    event.state = event.next_state = "";
  } else {
    event.marks = marks_of(decision);
  }

  // A bank serves one command at a time, so an invalidation is for the one that it serves now.
  const bool invalidated = among(decision.event, {l1::Inval.name, l1::Downgrade.name});
  const CoreId requester = invalidated ? banks_[map_.place(decision.line).bank].requester : core;
  const Note& noted = note(requester, std::move(event));
  const Effects& effects = effects_.at(decision.row);
  const auto meeting = [&] {
    Access request = request_for(requester, decision.line, decision.event == l1::Inval.name);
    if (request.op == tb::Op::End) request = store_of_commit(requester, core, decision.line);
    Meeting met = meet(requester, request, core, noted, effects.by_overflow);
    met.conflict.judgement = decision.judgement;
    met.conflict.line_held = effects.puts_off && !effects.dooms;
    met.conflict.put_off = effects.puts_off ? 1 : 0;
    return met;
  };

  if (effects.sets_overflow) state.episode->overflowed.push_back(decision.line);
  const bool recalled = decision.event == l1::Recall.name;  // No access of a core's is behind it.
  if (!recalled && (effects.refuses || effects.puts_off)) refuse(meeting(), effects);
  if (!effects.dooms || state.episode->attempt == 0) return;

  Doom doom{.cause = *effects.dooms, .decision = noted, .access = state.request};
  if (invalidated) {
    doom.meetings.push_back(meeting());
    doom.access = doom.meetings.front().conflict.holder.access;
  } else if (!recalled) {
    find_rivals(state, effects, doom);
  }
  if (doom.cause != tb::Status::AbortCapacity && doom.cause != tb::Status::AbortSerial) {
    doom.kept =
        std::ranges::upper_bound(state.children, doom.access.issued) - state.children.begin();
  }
  if (state.dooms.empty() || doom.kept < state.dooms.back().kept) {
    state.dooms.push_back(std::move(doom));
  }
}

void ConflictAnalyzer::find_rivals(Core& state, const Effects& effects, Doom& doom) const {
  if (doom.cause == tb::Status::AbortCycle) {
    doom.meetings = std::exchange(state.ring, {});
  } else if (doom.cause == tb::Status::AbortSerial) {
    doom.caller = caller_;
  } else if (doom.cause != tb::Status::AbortCapacity) {
    if (const auto& refusal = state.refusals.at(effects.by_overflow ? 1 : 0)) {
      doom.meetings.push_back(*refusal);
    }
  }
}

// Of several holders, one that only makes the requester wait is not to blame for its abort.
void ConflictAnalyzer::refuse(Meeting meeting, const Effects& effects) {
  const Conflict& conflict = meeting.conflict;
  for (Doom& doom : cores_[conflict.holder.core].dooms) {
    if (doom.meetings.empty() || !effects.puts_off) continue;
    Conflict& lost = doom.meetings.front().conflict;
    if (lost.line == conflict.line && lost.requester.core == conflict.requester.core)
      ++lost.put_off;
  }
  const bool delays =
      effects.puts_off || (conflict.judgement &&
                           conflict.judgement->verdict == sim::Judgement::Verdict::RequesterWaits);
  Core& requester = cores_[conflict.requester.core];
  requester.refusals.at(delays ? 2 : static_cast<unsigned>(effects.by_overflow)) =
      std::move(meeting);
}

void ConflictAnalyzer::follow(Cycle now, const sim::BankDecision& decision) {
  const CoreId core = decision.requester;
  Core& state = cores_[core];
  Event event = row_event(now, Kind::BankRow, core, decision);
  event.bank = decision.unit;
  const Note& noted = note(core, std::move(event));

  if (decision.event == gen::dir::Victim.name) state.ring = ring_from(core);
  const Access request = request_for(core, decision.line, decision.event == gen::dir::Store.name);
  std::erase_if(state.parked,
                [&](const Parked& parked) { return parked.access.issued == request.issued; });
  const bool parks =
      std::find(parking_rows_.begin(), parking_rows_.end(), decision.row) != parking_rows_.end();
  if (parks) state.parked.push_back({request, noted});
  banks_[decision.unit] = {.requester = core, .line = decision.line, .open = !parks};
}

// A bank reports one address a cycle, which is only of use for commands and for notices of waiting.
// Any other message is about the command that it serves, or about no line at all.
void ConflictAnalyzer::follow(Cycle now, const sim::Message& message) {
  Service& service = banks_[message.bank];
  Event event{.cycle = now,
              .kind = message.to_bank ? Kind::ToBank : Kind::ToCache,
              .core = message.cache,
              .bank = message.bank,
              .name = message.kind,
              .with_data = message.with_data};
  CoreId origin = message.cache;
  const gen::Encodings& codes = gen::encodings();

  if (!message.to_bank && message.kind == "Wait") ++cores_[message.cache].waits;
  if (message.kind == "Hold") {
    if (message.cache == 0) caller_.reset();
  } else if (among(message.kind, {"Acquire", "Summon"})) {
    const Core& caller = cores_[message.cache];
    if (!caller_) caller_ = {message.cache, caller.episode, caller.request.issued};
  } else if (among(message.kind, {"Yield", "Preempt", "Locate", "ProbeStart", "Probe"})) {
    // These have no line.
  } else if (message.to_bank ? has_value(codes.pktid, message.kind)
                             : among(message.kind, {"ReadWaits", "WriteWaits"})) {
    event.address = message.line;
  } else if (service.open) {
    const bool answers = !message.to_bank && has_value(codes.response, message.kind);
    if (!answers || message.cache == service.requester) {
      event.address = service.line;
      origin = service.requester;
      service.open = !answers;
    }
  }
  note(origin, std::move(event));
}

void ConflictAnalyzer::follow(Cycle now, const sim::EntryStored& entry) {
  if (among(entry.state, {gen::dir::T.name, gen::dir::TW.name}) && !entry.listed.empty()) {
    owners_[entry.line] = entry.listed.front();
  } else {
    owners_.erase(entry.line);
  }
  const CoreId requester = banks_[entry.bank].requester;
  note(requester, {.cycle = now,
                   .kind = Kind::Entry,
                   .core = requester,
                   .bank = entry.bank,
                   .address = entry.line,
                   .next_state = entry.state,
                   .listed = entry.listed});
}

const Note& ConflictAnalyzer::note(CoreId origin, Event event) {
  Episode& episode = *cores_[event.core].episode;
  Episode::Line& line = episode.lines[event.address ? line_of(*event.address) : Episode::kNoLine];
  line.add(Note{notes_++, origin, std::move(event)});
  ++episode.notes;
  return line.notes.back();
}

}  // namespace atomesh::analysis
