#include "flows/mutate/simulate_mutants.hpp"

#include <algorithm>
#include <list>
#include <regex>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "flows/mutate/mutable_model.hpp"
#include "flows/mutate/run_plan.hpp"
#include "sim/scenarios/scenarios.hpp"
#include "support/signals.hpp"
#include "tb/wrong.hpp"

namespace atomesh::flows::mutate {
namespace {

/// A survivor gets further seeds until runs have looked up about this many of its changed cases.
constexpr std::uint64_t kEnoughHits = 400;
constexpr std::uint64_t kMostFurtherSeeds = 6;

/// A run, and how it goes without a mutant.
struct Reference {
  Call call;
  const Stage* stage = nullptr;
  const MutableModel* model = nullptr;
  tb::Outcome outcome;
  Lookups lookups;
  // Whether these could fail for a mutant's timing alone. They then kill nothing.
  bool expects_timing = false;
  bool may_hang_by_timing = false;

  tb::Outcome run(const RowChanges& changes, const std::atomic<bool>* stop,
                  Lookups* seen = nullptr) const {
    return model->run({.workload = call.workload,
                       .system = stage->system,
                       .seed = call.seed,
                       .set = call.set,
                       .interrupt = stop},
                      changes, seen);
  }

  [[nodiscard]] Fate fate_after(const tb::Outcome& mutated) const {
    const Fate fate = fate_of(mutated, call.workload);
    const bool is_timing = (fate == Fate::Workload && expects_timing) ||
                           (fate == Fate::Watchdog && may_hang_by_timing);
    return is_timing ? Fate::Survived : fate;
  }
};

/// What the process of one mutant reports.
struct RunFindings {
  Fate fate = Fate::Survived;
  std::string command;
  std::string message;
  bool changes_a_run = false;
  bool changes_cycles = false;
  bool fails_unmutated = false;
};
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RunFindings, fate, command, message, changes_a_run,
                                   changes_cycles, fails_unmutated)

[[noreturn]] void fail_unmutated(const std::string& command, const std::string& message) {
  throw tb::Wrong(
      fmt::format("the protocol fails without any mutant: {}\nrepeat: {}", message, command));
}

bool names_cycles(const std::string& scenario) {
  static const std::regex timed(R"(\n\s*(at|wait)\s)");
  return std::regex_search(std::string(sim::find_scenario(scenario)->stream), timed);
}

using References = std::vector<const Reference*>;
using Hits = std::vector<std::pair<std::uint64_t, const Reference*>>;

/// The runs that reach the changed cases, those that do so most densely first.
Hits hits_of(const RowChanges& changes, const References& references) {
  Hits hits;
  for (const Reference* reference : references) {
    const std::uint64_t count = reference->model->hits(changes, reference->lookups);
    if (count > 0) hits.emplace_back(count, reference);
  }
  std::ranges::stable_sort(hits, std::greater{}, [](const auto& hit) {
    return static_cast<double>(hit.first) / static_cast<double>(hit.second->outcome.requests);
  });
  return hits;
}

RunFindings repeat_runs(const RowChanges& changes, const Hits& hits,
                        const std::atomic<bool>& stop) {
  RunFindings found{.changes_a_run = !hits.empty()};
  for (const auto& [count, reference] : hits) {
    const tb::Outcome outcome = reference->run(changes, &stop);
    if (const Fate fate = reference->fate_after(outcome); is_kill(fate)) {
      return {fate, reference->call.command("atomesh"), outcome.message, true};
    }
    found.changes_cycles |= outcome.cycles != reference->outcome.cycles;
  }
  return found;
}

/// Steers towards a mutant that runs seldom reach: the random run that reaches it best gets more
/// seeds.
RunFindings try_further_seeds(const RowChanges& changes, const Hits& hits,
                              const std::atomic<bool>& stop) {
  constexpr std::uint64_t kSeedStride = 1000;
  const auto best = std::ranges::find_if(
      hits, [](const auto& hit) { return hit.second->call.workload == "random"; });
  if (best == hits.end()) return {};
  std::uint64_t total = 0;
  for (const auto& hit : hits) total += hit.first;

  Reference further = *best->second;
  for (unsigned round = 0; round < kMostFurtherSeeds && total < kEnoughHits; ++round) {
    total += best->first;
    further.call.seed += kSeedStride;
    const tb::Outcome outcome = further.run(changes, &stop);
    const Fate fate = further.fate_after(outcome);
    if (!is_kill(fate)) continue;
    const tb::Outcome unmutated = further.run({}, &stop);
    const bool fails_unmutated = is_kill(further.fate_after(unmutated));
    return {.fate = fate,
            .command = further.call.command("atomesh"),
            .message = fails_unmutated ? unmutated.message : outcome.message,
            .fails_unmutated = fails_unmutated};
  }
  return {};
}

class Simulator {
 public:
  Simulator(const CampaignOptions& options, Trials& trials) : options_(options), trials_(trials) {}

  /// A stage's model is built only if a mutant is left for it.
  std::vector<std::string> run() && {
    for (const Stage& stage : stages_) {
      if (survivors(trials_).empty()) break;
      const std::string label =
          fmt::format("system {} of {}", &stage - stages_.data() + 1, stages_.size());
      hunt(label, prepare(label, stage), repeat_runs);
    }
    References all;
    for (const Reference& reference : references_) all.push_back(&reference);
    hunt("further seeds", all, try_further_seeds);
    return std::move(left_out_);
  }

 private:
  References prepare(const std::string& label, const Stage& stage) {
    const MutableModel& model = models_.emplace_back(
        stage.system,
        sim::ModelOptions{.progress = options_.progress, .interrupt = options_.limits.interrupt});
    options_.progress(label + ": running without a mutant");
    References prepared;
    for (const Call& call : stage.workloads) {
      Reference reference = unmutated({call, &stage, &model});
      if (reference.outcome.verdict != tb::Verdict::Pass) {
        fail_unmutated(call.command("atomesh"), reference.outcome.message);
      }
      prepared.push_back(&references_.emplace_back(std::move(reference)));
    }
    for (const Call& call : stage.scenarios) {
      std::vector<Reference> timings = timings_that_pass({call, &stage, &model});
      if (timings.empty()) left_out_.push_back(call.workload);
      for (Reference& reference : timings) {
        prepared.push_back(&references_.emplace_back(std::move(reference)));
      }
    }
    return prepared;
  }

  /// A scenario that expects what this protocol does not do is left out. One that names cycles, or
  /// that stalls can fail, depends on timing.
  [[nodiscard]] std::vector<Reference> timings_that_pass(Reference scenario) const {
    std::vector<Reference> passed;
    bool always_passes = true;
    for (const char* stalls : {"0", "30", "60"}) {
      scenario.call.set[sim::kStallsKey] = stalls;
      Reference reference = unmutated(scenario);
      if (fate_of(reference.outcome, scenario.call.workload) <= Fate::Checker) {
        fail_unmutated(scenario.call.command("atomesh"), reference.outcome.message);
      }
      always_passes = reference.outcome.verdict == tb::Verdict::Pass;
      if (!always_passes) break;
      passed.push_back(std::move(reference));
    }
    for (Reference& reference : passed) {
      reference.expects_timing = !always_passes || names_cycles(scenario.call.workload);
      reference.may_hang_by_timing = !always_passes;
    }
    return passed;
  }

  [[nodiscard]] Reference unmutated(Reference reference) const {
    reference.outcome = reference.run({}, options_.limits.interrupt, &reference.lookups);
    if (options_.limits.interrupted()) throw support::Interrupted();
    return reference;
  }

  /// Gives each survivor a process of its own.
  void hunt(const std::string& label, const References& references, decltype(repeat_runs) how) {
    const std::vector<Trial*> left = survivors(trials_);
    const auto task = [&](std::size_t index, const std::atomic<bool>& stop) {
      const RowChanges changes = changes_of(left[index]->mutant);
      return nlohmann::json(how(changes, hits_of(changes, references), stop))
          .dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    };
    std::size_t done = 0;
    run_in_processes(left.size(), task, options_.limits, [&](std::size_t index, const Ended& end) {
      options_.progress(fmt::format("{}: {} of {} mutants", label, ++done, left.size()));
      record(*left[index], end);
    });
    if (options_.limits.interrupted()) throw support::Interrupted();
  }

  static void record(Trial& trial, const Ended& end) {
    if (end.how == Ended::How::Interrupted) return;
    if (end.how != Ended::How::Returned) {
      throw std::runtime_error(fmt::format("with `{}`, {}", trial.mutant.name, end.text));
    }
    const auto found = nlohmann::json::parse(end.text).get<RunFindings>();
    if (found.fails_unmutated) fail_unmutated(found.command, found.message);
    trial.fate = found.fate;
    trial.where = found.command;
    trial.message = found.message;
    trial.changes_a_run |= found.changes_a_run;
    trial.changes_cycles |= found.changes_cycles;
  }

  const CampaignOptions& options_;
  Trials& trials_;
  const std::vector<Stage> stages_ = plan_runs(options_.system, options_.seed);
  std::list<MutableModel> models_;
  std::list<Reference> references_;
  std::vector<std::string> left_out_;
};

}  // namespace

std::vector<std::string> simulate_mutants(const CampaignOptions& options, Trials& trials) {
  return Simulator(options, trials).run();
}

}  // namespace atomesh::flows::mutate
