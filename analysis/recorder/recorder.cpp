#include "analysis/recorder/recorder.hpp"

#include <set>
#include <utility>

#include "analysis/conflicts/conflict_analyzer.hpp"
#include "analysis/recorder/source_tracker.hpp"
#include "analysis/recorder/timeline.hpp"
#include "analysis/recorder/totals.hpp"

namespace atomesh::analysis {
namespace {

class RunRecorder final : public Recorder {
 public:
  RunRecorder(const gen::System& system, RecordOptions wanted)
      : hardware_(system),
        wanted_(std::move(wanted)),
        conflict_analyzer_(system, hardware_.protocol, wanted_.is_detailed),
        recording_{.system = system, .cores = std::vector<Timeline>(system.cores)},
        cores_(system.cores) {}

  void listen(sim::StartOptions& options) override {
    options.trace = [this](const sim::TraceEvent& event) {
      if (!stopped_) conflict_analyzer_.traced(event);
    };
  }

  void observe(sim::LoadedProgram& process) override {
    if (wanted_.is_detailed) sources_.observe(process);
  }

  void requested(CoreId core, const tb::CoreState& state) override {
    const tb::Request& request = state.request;
    const bool begins_outermost = cores_[core].levels.empty() && tb::is_begin(request.op);
    Access access{.issued = state.issued,
                  .source = wanted_.is_detailed ? track_source(core, state, begins_outermost) : 0,
                  .op = request.op};
    if (tb::has_address(request.op)) {
      access.address = request.address;
      access.size = request.size;
    }
    extend(core, state.issued);
    if (tb::is_begin(request.op)) {
      cores_[core].spans.begin_level();
      cores_[core].begin = access.source;
    }
    conflict_analyzer_.requested(core, access, begins_outermost);
  }

  void answered(const tb::Row& row) override {
    Core& core = cores_[row.core];
    std::vector<Attempt>& attempts = recording_.cores[row.core].attempts;
    extend(row.core, row.answered);
    const std::uint32_t before = core.open;
    if (row.depth > core.levels.size()) {
      charge_last_abort(core);
      core.levels.push_back({row.answered, core.begin});
    }
    if (before == 0 && row.depth > 0) {
      core.spans.take_losses();
      attempts.push_back({.began = row.answered, .tries = core.tries, .source = core.begin});
      core.open = static_cast<std::uint32_t>(attempts.size());
      core.doomed.reset();
    }
    if (before != 0 && row.depth == 0) {
      attempts.back().lines = conflict_analyzer_.count_lines(row.core);
      core.open = 0;
    }
    conflict_analyzer_.answered(row, core.open);
    if (row.depth >= core.levels.size()) return;

    const AbortNumber abort = tb::is_abort(row.status) ? add_abort(row, before) : 0;
    if (abort == 0) core.spans.end_level(row.performed.has_value());
    core.levels.resize(row.depth);
    if (row.depth > 0) return;

    Attempt& attempt = attempts.back();
    attempt.ended = row.answered;
    attempt.abort = abort;
    attempt.committed = abort == 0;
    if (attempt.committed) core.tries = core.aborts_in_a_row = 0;
  }

  void ended(CoreId core, Cycle now) override {
    extend(core, now);
    cores_[core].spans.end();
  }

  void phase_changed(CoreId core, tb::Phase phase, Cycle since) override {
    extend(core, since);
    cores_[core].spans.enter(phase);
    if (phase != tb::Phase::Rollback || cores_[core].doomed) return;
    cores_[core].doomed = since;
    charge_last_abort(cores_[core]);  // A parent may be doomed before its child's retry has begun.
  }

  void store_performed(CoreId core) override { conflict_analyzer_.store_performed(core); }

  void committed_serially(CoreId core) override {
    recording_.cores[core].attempts.back().serial = true;
  }

  void stopped(tb::Verdict verdict, Cycle cycles, std::span<const tb::CoreState> states) override {
    stopped_ = true;
    for (CoreId core = 0; core < cores_.size(); ++core) {
      extend(core, cycles);
      charge_last_abort(cores_[core]);
      if (cores_[core].open != 0) recording_.cores[core].attempts.back().ended = cycles;
    }
    if (verdict == tb::Verdict::Deadlock || verdict == tb::Verdict::Livelock ||
        verdict == tb::Verdict::Timeout) {
      recording_.hang = hang_of(states);
    }
  }

  void resumed(Cycle now) override {
    stopped_ = false;
    for (Core& core : cores_) core.spans.resume(now);
  }

  [[nodiscard]] const Recording& so_far() const override { return recording_; }

  Recording finish(const tb::Outcome& outcome) override {
    recording_.outcome = outcome;
    for (CoreId core = 0; core < cores_.size(); ++core) {
      recording_.cores[core].spans = cores_[core].spans.close(outcome.last_cycle());
    }
    sources_.finish();
    add_totals(recording_, hardware_, stalls_);
    return std::move(recording_);
  }

 private:
  struct Level {
    Cycle began = 0;
    SourceId source = 0;
  };

  struct Core {
    SpanWriter spans;
    SourceId begin = 0;  ///< The source of the latest `begin`.
    std::vector<Level> levels;
    std::uint32_t open = 0;  ///< The open attempt's number, or 0.
    std::optional<Cycle> doomed;
    std::uint32_t tries = 0;
    std::uint32_t aborts_in_a_row = 0;

    AbortNumber last_abort = 0;
    TraceSources trace_sources;  ///< For that abort.
    bool uncharged = false;      ///< The last abort's cost is not known until the retry has begun.
  };

  SourceId track_source(CoreId core, const tb::CoreState& state, bool begins_outermost) {
    const std::vector<Level>& levels = cores_[core].levels;
    if (state.request.op == tb::Op::End && levels.size() == 1)
      sources_.ending(core, levels[0].source);
    return begins_outermost ? sources_.source_of_begin(core, *state.program)
                            : sources_.source_of(core, *state.program);
  }

  void extend(CoreId core, Cycle cycle) {
    const Cycle stalled = cores_[core].spans.extend(cycle);
    if (stalled == 0) return;
    if (cores_[core].open != 0) recording_.cores[core].attempts.back().stalled += stalled;
    if (const auto line = conflict_analyzer_.wanted_line(core)) stalls_[*line] += stalled;
  }

  AbortNumber add_abort(const tb::Row& row, std::uint32_t attempt) {
    Core& core = cores_[row.core];
    charge_last_abort(core);
    core.spans.lose_levels(row.depth);
    const bool cancelled = row.op == tb::Op::Cancel && row.status == tb::Status::AbortExplicit;
    if (row.depth == 0) core.tries = cancelled ? 0 : core.tries + 1;
    ++core.aborts_in_a_row;
    core.last_abort = static_cast<AbortNumber>(recording_.aborts.size() + 1);
    core.uncharged = true;
    recording_.aborts.push_back({.number = core.last_abort,
                                 .core = row.core,
                                 .attempt = attempt,
                                 .cause = row.status,
                                 .doomed = core.doomed.value_or(row.answered),
                                 .reported = row.answered,
                                 .levels = static_cast<unsigned>(core.levels.size()),
                                 .kept = row.depth,
                                 .began = core.levels[row.depth].began,
                                 .source = core.levels[row.depth].source});
    core.doomed.reset();
    core.trace_sources = conflict_analyzer_.analyze_abort(recording_.aborts.back());
    if (wanted_.is_detailed) name_data(recording_.aborts.back());
    return core.last_abort;
  }

  /// This cannot wait until the run ends, as a program may reuse a block of its heap.
  void name_data(Abort& abort) {
    if (abort.conflicts.empty()) return;
    const Conflict& conflict = abort.conflicts.front();
    // With an overflow alias, only the requester has accessed the line.
    const auto datum_of = [&](const Party& party) {
      for (const Access& access : {party.access, conflict.requester.access}) {
        if (access.size != 0 && access.address - conflict.line < recording_.system.line_bytes()) {
          return sources_.datum_at(access.address);
        }
      }
      return sources_.datum_at(conflict.line);
    };
    abort.datum = datum_of(victim_party(abort));
    abort.rival_datum = datum_of(rival_party(abort));
  }

  /// Charges the core's last abort. Its event trace is kept while it is among the costliest.
  void charge_last_abort(Core& core) {
    if (!std::exchange(core.uncharged, false)) return;
    const SpanWriter::Losses losses = core.spans.take_losses();
    Abort& abort = recording_.aborts[core.last_abort - 1];
    abort.wasted = losses.wasted;
    abort.rollback = losses.rollback;
    abort.backoff = losses.backoff;
    if (wanted_.each_trace) wanted_.each_trace(abort.number, core.trace_sources.build());

    if (abort.number != wanted_.abort) {
      costliest_.emplace(tb::kNever - abort.lost(), abort.number);
      if (costliest_.size() > wanted_.event_traces) {
        const AbortNumber cheapest = costliest_.extract(std::prev(costliest_.end())).value().second;
        if (cheapest == abort.number) return;
        recording_.event_traces.erase(cheapest);
      }
    }
    recording_.event_traces[abort.number] = core.trace_sources.build();
  }

  Hang hang_of(std::span<const tb::CoreState> states) {
    Hang hang;
    TraceSources trace_sources;
    for (CoreId id = 0; id < cores_.size(); ++id) {
      const tb::CoreState& state = states[id];
      const Core& core = cores_[id];
      if (state.program == nullptr && state.buffered == 0) continue;
      StuckCore stuck{.core = id, .attempt = core.open, .aborts_in_a_row = core.aborts_in_a_row};
      if (state.program != nullptr) {
        stuck.source = sources_.source_of(id, *state.program);
        stuck.awaits_flag = !state.outstanding && state.wake == tb::kNever;
      }
      if (core.aborts_in_a_row > 0) {
        stuck.last_abort = core.last_abort;
        recording_.event_traces.try_emplace(core.last_abort, core.trace_sources.build());
      }
      conflict_analyzer_.analyze_stuck_core(stuck, trace_sources);
      hang.cores.push_back(stuck);
    }
    hang.event_trace = trace_sources.build();
    return hang;
  }

  gen::Hardware hardware_;
  RecordOptions wanted_;
  ConflictAnalyzer conflict_analyzer_;
  Recording recording_;
  std::vector<Core> cores_;
  SourceTracker sources_{recording_};
  std::map<Address, Cycle> stalls_;
  std::set<std::pair<Cycle, AbortNumber>> costliest_;  ///< In the order of ranked().
  bool stopped_ = false;
};

}  // namespace

std::unique_ptr<Recorder> make_recorder(const gen::System& system, const RecordOptions& wanted) {
  return std::make_unique<RunRecorder>(system, wanted);
}

}  // namespace atomesh::analysis
