// Applies the effects of all cores to one memory, cycle by cycle, and checks what each has read.
#include "tb/check/replay.hpp"

#include <algorithm>

namespace atomesh::tb::check {

void Replay::run_cycle() {
  effect_queue_.take(due_);
  ordered_.clear();
  for (const Effect* effect : due_) {
    if (!effect->is_ordered()) continue;
    if (effect->attempt != nullptr) check_sc_conditions(*effect);
    ordered_.push_back(effect);
  }
  ties_.order(ordered_, memory_);
  for (const Effect* effect : ordered_) apply(*effect);
  ties_.leave_races_undecided(memory_);

  // An attempt's reads change nothing, and may have seen any moment of this cycle or earlier.
  for (const Effect* effect : due_) {
    if (effect->kind == Effect::Kind::Snapshot) {
      check_snapshot(*effect);
    } else if (effect->kind == Effect::Kind::Release) {
      Slice& read = effect->attempt->snapshot.reads[effect->count];
      read = read.only(0);
    } else if (effect->attempt != nullptr) {
      retire(*effect);
    }
  }
  journal_.trim(attempts_, due_.front()->row.cycle);
}

/// This runs before the cycle's writes, which may have come after the sc. Those that came before it
/// show as a wrong value, since the sc counts as reading what the ll did.
void Replay::check_sc_conditions(const Effect& effect) const {
  for (const ScCondition& condition : effect.attempt->sc_conditions) {
    const Cell& cell = memory_[condition.cell];
    const bool own = cell.writer.core == condition.sc.core;
    if ((own ? cell.other_wrote : cell.writer.cycle) <= condition.ll.cycle) continue;
    Report report("reservation");
    report << condition.sc << " succeeded, but after " << condition.ll << " the word was written ";
    if (own) {
      report << "by another core, in cycle " << cell.other_wrote;
    } else {
      report << "by " << cell.writer;
    }
    report.raise();
  }
}

void Replay::apply(const Effect& effect) {
  const std::span<const Slice> reads = effect.reads();
  for (std::size_t i = 0; i < reads.size(); ++i) {
    if (!memory_.holds(reads[i])) report_read(effect, i);
    Slice& known = memory_[reads[i].cell].known;
    if ((reads[i].mask & ~known.mask) == 0) continue;
    // The read shows which of several same-cycle writes was last. In another order of this cycle it
    // might not have, so the journal records the byte as still undecided before it.
    journal_.add({reads[i].only(0), effect.row}, known);
    known.overlay(reads[i]);
  }
  for (const Slice& write : effect.writes()) {
    Cell& cell = memory_[write.cell];
    journal_.add({write, effect.row}, cell.known);
    cell.known.overlay(write);
    if (cell.writer.core != effect.row.core) cell.other_wrote = cell.writer.cycle;
    cell.writer = effect.row;
  }
}

void Replay::check_snapshot(const Effect& effect) {
  Snapshot& snapshot = effect.attempt->snapshot;
  snapshot.reads.push_back(effect.slices[0]);
  snapshot.rows.push_back(effect.row);
  const std::span<const Slice> reads = snapshot.reads;
  const auto holds = [this](const Slice& read) { return memory_.holds(read); };
  const auto unwritten_since = [this](const Slice& read, Cycle cycle) {
    const Origin& writer = memory_[read.cell].writer;
    return writer.line == 0 || writer.cycle < cycle;
  };
  if (holds(reads.back())) {
    if (snapshot.cycle && unwritten_since(reads.back(), *snapshot.cycle)) return;
    if (std::all_of(reads.begin(), reads.end() - 1, holds)) {
      snapshot.cycle = effect.row.cycle + 1;
      return;
    }
  } else if (unwritten_since(reads.back(), snapshot.since.cycle)) {
    report_snapshot(snapshot);
  }
  snapshot.cycle = journal_.find_snapshot(reads, snapshot.since, memory_);
  if (snapshot.cycle) return;
  if (journal_.reaches(snapshot.since)) report_snapshot(snapshot);
  violate("no snapshot found", effect.row, " read ", memory_.describe(reads.back()),
          ", which memory has not held together with the attempt's earlier reads during the last ",
          Journal::kReach, " writes. The attempt is older, and the checker looks no further back");
}

/// When a child aborts or makes an open commit, its reads leave the snapshot.
void Replay::retire(const Effect& effect) {
  Attempt& attempt = *effect.attempt;
  attempts_.retire(attempt);
  if (attempt.outermost == &attempt) return;

  Snapshot& snapshot = attempt.outermost->snapshot;
  const std::size_t kept = std::min<std::size_t>(snapshot.reads.size(), attempt.first_read);
  snapshot.reads.resize(kept);
  snapshot.rows.resize(kept);
  if (effect.kind != Effect::Kind::Commit) return;
  snapshot.since = effect.row;
  snapshot.cycle.reset();
  if (!attempt.overwrites_reads) return;
  for (Slice& read : snapshot.reads) read = read.without(attempt.written(read.cell));
}

void Replay::report_read(const Effect& effect, std::size_t index) const {
  const bool commit = effect.kind == Effect::Kind::Commit;
  const Access read{effect.reads()[index], commit ? effect.attempt->read_rows[index] : effect.row};
  const bool sc = read.row.op == Op::StoreConditional;
  const std::string_view rule = commit ? "commit not atomic" : "wrong value";
  Report report(sc ? "reservation" : rule);
  report << read.row << (sc ? " succeeded after an ll that read " : " read ")
         << memory_.describe(read.slice) << ", but ";
  if (effect.row.op == Op::End) report << "at its commit, " << effect.row << ", ";
  explain_word(report, read);
  if (!sc && memory_[read.slice.cell].writer.cycle == effect.row.cycle) {
    report << "\n  No other order of the rows in this cycle explains their values either";
  }
  report.raise();
}

void Replay::report_snapshot(const Snapshot& snapshot) const {
  const std::size_t count = snapshot.reads.size();
  const Access last{snapshot.reads.back(), snapshot.rows.back()};
  const bool ever_held = memory_.holds(last.slice) ||
                         journal_.find_snapshot({&last.slice, 1}, snapshot.since, memory_);
  Report report(ever_held && count > 1 ? "opacity" : "wrong value");
  report << last.row << " read " << memory_.describe(last.slice) << ", which memory has not held "
         << (ever_held && count > 1 ? "together with the attempt's earlier reads " : "")
         << "at any moment since " << snapshot.since << ".\n  Now ";
  explain_word(report, last);
  for (std::size_t i = 0; ever_held && i + 1 < count; ++i) {
    if (memory_.holds(snapshot.reads[i])) continue;
    report << ".\n  Earlier, " << snapshot.rows[i] << " read "
           << memory_.describe(snapshot.reads[i]) << "; now ";
    explain_word(report, {snapshot.reads[i], snapshot.rows[i]});
    break;
  }
  report.raise();
}

/// What memory holds in place of `read`, and where the value that was read may have come from.
void Replay::explain_word(Report& report, const Access& read) const {
  const Cell& cell = memory_[read.slice.cell];
  report << "memory holds " << value_text(cell.known, read.slice.mask);
  if (cell.writer.line == 0) {
    report << ", as it has from the start";
  } else {
    report << "; the word was last written by " << cell.writer;
  }
  if (memory_.holds(read.slice)) return;

  const Attempt* source = nullptr;
  Origin store;
  for (const Attempt& attempt : attempts_.all()) {
    if (attempt.retired && attempt.result == Attempt::Result::Committed) continue;
    for (std::size_t i = 0; i < attempt.writes.size(); ++i) {
      const Slice& write = attempt.writes[i];
      const Origin& row = attempt.write_rows[i];
      const bool explains = write.cell == read.slice.cell && write.agrees(read.slice) &&
                            !write.only(read.slice.mask).agrees(cell.known);
      if (explains && row.cycle <= read.row.cycle && row.line > store.line) {
        source = &attempt;
        store = row;
      }
    }
  }
  if (source == nullptr) return;
  report << ".\n  The value is that of " << store << ", which "
         << (source->retired ? "was rolled back" : "had not committed");
}

}  // namespace atomesh::tb::check
