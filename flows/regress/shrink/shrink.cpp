#include "flows/regress/shrink/shrink.hpp"

#include <algorithm>
#include <chrono>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <stdexcept>

#include <fmt/core.h>

#include "flows/regress/shrink/request_trace.hpp"
#include "flows/regress/shrink/symptom.hpp"
#include "sim/run/find_workload.hpp"
#include "sim/streams/parser.hpp"
#include "tb/wrong.hpp"

namespace atomesh::flows {
namespace {

/// Runs candidate streams on the failing run's model, and keeps the last that failed in the same
/// way.
class Trials {
 public:
  using FailureTest = std::function<bool(const tb::Outcome&)>;

  explicit Trials(const sim::RunOptions& options)
      : options_(options),
        model_(options.system, sim::model_options(options)),
        stalls_(sim::stall_percent(options)) {}

  /// The candidates that follow are streams, which messages call `stream_name`.
  RecordedRun record_original(const std::string& stream_name) {
    RecordedRun recording = record(options_, *start(stalls_));
    // The watchdog may take an endless loop for progress, so candidates get a cycle limit.
    constexpr tb::Cycle kSlack = 300'000;
    options_.max_cycles = 2 * recording.outcome.cycles + kSlack;
    options_.set.clear();
    options_.workload = stream_name;
    return recording;
  }

  void set_failure_test(FailureTest test) { is_same_failure_ = std::move(test); }

  void limit_to(std::uint64_t seconds) { deadline_ = Clock::now() + std::chrono::seconds(seconds); }

  [[nodiscard]] bool must_stop() const {
    return Clock::now() > deadline_ || (options_.interrupt != nullptr && *options_.interrupt);
  }

  bool fails(std::string stream) { return !must_stop() && fails(std::move(stream), stalls_); }

  void try_without_stalls() {
    if (stalls_ > 0 && !must_stop()) fails(best_, 0);
  }

  [[nodiscard]] const tb::Outcome& outcome() const { return outcome_; }

  [[nodiscard]] Shrunk best(std::string_view progress) const {
    return {
        best_, stalls_,
        fmt::format("{}{}; fails with {}", progress, must_stop() ? ", cut short" : "", headline())};
  }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] std::string headline() const {
    const std::string name = fmt::format("{}:", options_.workload);
    std::string line = outcome_.message.substr(0, outcome_.message.find('\n'));
    // Drop the line number, which will differ in the file that is written.
    if (const std::size_t at = line.find(name); at != std::string::npos) {
      line.erase(0, std::min(line.find(' ', at + name.size()), line.size() - 1) + 1);
    }
    return fmt::format("{}: {}", tb::name(outcome_.verdict), line);
  }

  [[nodiscard]] std::unique_ptr<sim::Simulation> start(unsigned stalls) const {
    return model_.start({.seed = options_.seed, .stall_percent = stalls});
  }

  bool fails(std::string stream, unsigned stalls) try {
    options_.stream = std::move(stream);
    options_.set["stalls"] = std::to_string(stalls);
    tb::Outcome outcome = sim::run(options_, *start(stalls)).outcome;
    if (!is_same_failure_(outcome)) return false;
    best_ = std::move(*options_.stream);
    stalls_ = stalls;
    outcome_ = std::move(outcome);
    return true;
  } catch (const std::invalid_argument&) {
    return false;  // The candidate is malformed: it lost a label, say.
  }

  sim::RunOptions options_;
  sim::Model model_;
  unsigned stalls_;
  FailureTest is_same_failure_;
  Clock::time_point deadline_ = Clock::time_point::max();
  std::string best_;
  tb::Outcome outcome_;
};

/// Delta debugging, after Zeller and Hildebrandt: tries `cut` on ever shorter runs of `items`, from
/// the back. `cut(from, to)` says whether it was kept. Returns whether any was.
bool try_runs(std::size_t items, const Trials& trials,
              const std::function<bool(std::size_t from, std::size_t to)>& cut) {
  bool any = false;
  for (std::size_t length = items; length > 0; length = length == 1 ? 0 : (length + 1) / 2) {
    for (std::size_t to = items; to > 0 && !trials.must_stop(); to -= std::min(to, length)) {
      if (!cut(to - std::min(to, length), to)) continue;
      items -= std::min(to, length);
      any = true;
    }
  }
  return any;
}

template <typename Item>
void erase_run(std::vector<Item>& items, std::size_t from, std::size_t to) {
  items.erase(items.begin() + static_cast<std::ptrdiff_t>(from),
              items.begin() + static_cast<std::ptrdiff_t>(to));
}

/// Shrinks a request trace that fails. Each step keeps its cycle as long as the failure depends on
/// that, so that a race survives the removal of the steps around it.
class TraceShrinker {
 public:
  TraceShrinker(Trials& trials, RequestTrace trace, unsigned line_bytes)
      : trials_(trials), trace_(std::move(trace)), line_bytes_(line_bytes) {}

  std::size_t cut() {
    for (std::size_t before = 0; std::exchange(before, size()) != size() && !trials_.must_stop();) {
      trials_.try_without_stalls();
      drop(&RequestTrace::memory);
      drop_by([&](const Step& step) -> std::uint64_t {
        return tb::has_address(step.request.op) ? step.request.address / line_bytes_ : tb::kNever;
      });
      drop_by([](const Step& step) { return step.core; });
      drop_by([](const Step& step) { return std::uint64_t{step.attempt} << 32 | step.core; });
      drop(&RequestTrace::steps);
      close_gaps();
      if (size() == before) drop_padding();
    }
    for (std::size_t at = 0; at < trace_.steps.size() && !trials_.must_stop(); ++at) {
      attempt([&](RequestTrace& trace) { trace.steps[at].timed = false; });
      attempt([&](RequestTrace& trace) { trace.steps[at].retries = true; });
    }
    trials_.try_without_stalls();
    return trace_.steps.size();
  }

 private:
  [[nodiscard]] std::size_t size() const { return 1 + trace_.steps.size() + trace_.memory.size(); }

  bool attempt(const std::function<void(RequestTrace&)>& change) {
    RequestTrace changed = trace_;
    change(changed);
    if (!trials_.fails(changed.stream())) return false;
    trace_ = std::move(changed);
    return true;
  }

  template <typename Item>
  void drop(std::vector<Item> RequestTrace::*items) {
    try_runs((trace_.*items).size(), trials_, [&](std::size_t from, std::size_t to) {
      return attempt([&](RequestTrace& trace) { erase_run(trace.*items, from, to); });
    });
  }

  /// Drops all the steps of a line, a core or a transaction together.
  void drop_by(const std::function<std::uint64_t(const Step&)>& key_of) {
    std::vector<std::uint64_t> keys;
    std::set<std::uint64_t> seen;
    for (const Step& step : trace_.steps) {
      if (seen.insert(key_of(step)).second) keys.push_back(key_of(step));
    }
    try_runs(keys.size(), trials_, [&](std::size_t from, std::size_t to) {
      const std::set<std::uint64_t> dropped(&keys[from], &keys[to - 1] + 1);
      const bool gone = attempt([&](RequestTrace& trace) {
        std::erase_if(trace.steps,
                      [&](const Step& step) { return dropped.contains(key_of(step)); });
      });
      if (gone) erase_run(keys, from, to);
      return gone;
    });
  }

  /// Drops a step that only sets the timing of a race, and moves its core's later steps instead.
  void drop_padding() {
    constexpr std::int64_t kMostSkew = 48;
    constexpr std::int64_t kSkewStep = 4;
    for (std::size_t at = trace_.steps.size(); at-- > 0 && !trials_.must_stop();) {
      for (std::int64_t skew = -kMostSkew; skew <= kMostSkew; skew += kSkewStep) {
        if (attempt([&](RequestTrace& trace) { replace_by_skew(trace, at, skew); })) return;
      }
    }
  }

  static void replace_by_skew(RequestTrace& trace, std::size_t at, std::int64_t skew) {
    for (Step& step : std::span(trace.steps).subspan(at + 1)) {
      if (step.core != trace.steps[at].core) continue;
      for (tb::Cycle* time : {&step.issued, &step.answered}) {
        if (*time == tb::kNever) continue;
        *time = std::max<std::int64_t>(static_cast<std::int64_t>(*time) + skew, 0);
      }
    }
    erase_run(trace.steps, at, at + 1);
    // Each core's requests must stay in their order.
    std::map<tb::CoreId, tb::Cycle> latest;
    for (Step& step : trace.steps) {
      latest[step.core] = step.issued = std::max(step.issued, latest[step.core]);
    }
    std::ranges::stable_sort(trace.steps, {}, &Step::issued);
  }

  /// Moves steps earlier, so that a waveform of the stream is short.
  void close_gaps() {
    constexpr tb::Cycle kShortGap = 32;
    for (std::size_t at = 0; at < trace_.steps.size() && !trials_.must_stop(); ++at) {
      const tb::Cycle start = at == 0 ? 0 : trace_.steps[at - 1].issued;
      const tb::Cycle gap = trace_.steps[at].issued - start;
      for (tb::Cycle left = at == 0 ? 0 : kShortGap; left < gap; left = 2 * left + kShortGap) {
        if (attempt([&](RequestTrace& trace) { advance(trace, start + left, gap - left); })) break;
      }
    }
  }

  /// Deletes `cycles` cycles from the timeline, starting at cycle `from`.
  static void advance(RequestTrace& trace, tb::Cycle from, tb::Cycle cycles) {
    for (Step& step : trace.steps) {
      for (tb::Cycle* time : {&step.issued, &step.answered}) {
        if (*time > from && *time != tb::kNever) *time -= std::min(cycles, *time - from);
      }
    }
  }

  Trials& trials_;
  RequestTrace trace_;
  unsigned line_bytes_;
};

/// A version of the trace that fails as the run did. Sets `trials` to look for that failure.
std::optional<RequestTrace> failing_replay(Trials& trials, const RecordedRun& original) {
  const auto require = [&](const tb::Outcome& wanted) {
    trials.set_failure_test([symptom = symptom_of(wanted)](const tb::Outcome& outcome) {
      return symptom_of(outcome) == symptom;
    });
  };
  require(original.outcome);
  RequestTrace cores = original.request_trace;
  std::erase_if(cores.steps,
                [&](const Step& step) { return step.issued > original.outcome.cycles; });
  if (original.outcome.verdict == tb::Verdict::Livelock) cores.collapse_retries();
  if (trials.fails(cores.stream())) return cores;

  // What a workload's own check has found, the history checker may find too.
  if (original.outcome.verdict == tb::Verdict::Wrong && original.request_trace.whole) {
    trials.set_failure_test(
        [](const tb::Outcome& outcome) { return outcome.verdict == tb::Verdict::Wrong; });
  }
  if (!trials.fails(original.request_trace.stream())) return std::nullopt;
  require(trials.outcome());
  return original.request_trace;
}

/// Shrinks a stream by removing lines from its source text.
Shrunk shrink_source(Trials& trials, const sim::RunOptions& options, const std::string& source_text,
                     const tb::Outcome& original) {
  const std::string& name = options.workload;
  const sim::stream::Source source(source_text, name);
  std::vector<sim::stream::Place> lines;
  for (std::optional<sim::stream::Place> line; (line = source.line_after(line));) {
    if (!sim::stream::excerpt(source.text(*line)).empty()) lines.push_back(*line);
  }
  const auto text_of = [&](const std::vector<sim::stream::Place>& kept, bool same_numbers) {
    std::string text;
    std::uint32_t number = 0;
    for (const sim::stream::Place& line : kept) {
      if (same_numbers) text.append(line.line - std::exchange(number, line.line) - 1, '\n');
      const std::string_view statement = source.text(line);
      text.append(statement.substr(0, statement.find_last_not_of(' ') + 1)).append("\n");
    }
    return text;
  };

  trials.set_failure_test(
      SameLines(sim::stream::parse(source, sim::platform_of(options.system)), name, original));
  if (!trials.fails(text_of(lines, true))) return {.summary = "it did not fail again"};
  const std::size_t before = lines.size();
  const auto without = [&](std::size_t from, std::size_t to) {
    std::vector<sim::stream::Place> kept = lines;
    erase_run(kept, from, to);
    if (!trials.fails(text_of(kept, true))) return false;
    lines = std::move(kept);
    return true;
  };
  for (bool shorter = true; shorter;) {
    trials.try_without_stalls();
    shorter = try_runs(lines.size(), trials, without);
  }
  Shrunk shrunk = trials.best(fmt::format("{} of {} lines", lines.size(), before));
  shrunk.stream = text_of(lines, false);
  return shrunk;
}

}  // namespace

Shrunk shrink(const sim::RunOptions& options, std::uint64_t seconds) try {
  const std::optional<std::string> source = sim::find_workload(options.workload)->stream_text();
  Trials trials(options);
  const RecordedRun original = trials.record_original(source ? options.workload : "replay.stream");
  if (original.outcome.verdict == tb::Verdict::Interrupted) return {.summary = "interrupted"};
  if (original.outcome.verdict == tb::Verdict::Pass) return {.summary = "it did not fail again"};

  std::optional<RequestTrace> trace = failing_replay(trials, original);
  if (!trace && trials.must_stop()) return {.summary = "interrupted"};
  trials.limit_to(seconds);
  if (trace) {
    const std::size_t before = trace->steps.size();
    const std::size_t after =
        TraceShrinker(trials, std::move(*trace), options.system.line_bytes()).cut();
    return trials.best(fmt::format("{} of {} requests", after, before));
  }
  if (source) return shrink_source(trials, options, *source, original.outcome);
  if (!original.request_trace.whole) {
    return {.summary = "the run is too long to replay, and its last requests alone do not fail"};
  }
  return {.summary =
              "its requests do not fail as a stream, which has neither the workload's own checks "
              "and loops, nor random values in unused fields"};
} catch (const tb::Wrong&) {
  return {.summary = "it fails during reset, whatever the workload"};
}

}  // namespace atomesh::flows
