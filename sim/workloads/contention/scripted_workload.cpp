#include "sim/workloads/contention/scripted_workload.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "sim/workloads/runtime/guard.hpp"

namespace atomesh::sim::workloads {
namespace {

bool adds(const ScriptStep& step) {
  return step.kind == ScriptStep::Kind::Update || step.kind == ScriptStep::Kind::FetchAdd;
}

class ScriptedWorkload : public Builtin {
 public:
  ScriptedWorkload(Setup& setup, std::vector<Address> counters,
                   std::function<Script(Core&)> next_script)
      : guard_(setup),
        skew_(setup.settings.number("skew", 0, 0, 1'000'000)),
        starvation_limit_(setup.settings.number("patience", 0, 0, 1'000'000'000)),
        ops_(setup.ops),
        lock_(setup.layout.record(kLockWords)),
        counters_(std::move(counters)),
        next_script_(std::move(next_script)),
        started_(counters_.size()),
        ended_(counters_.size()),
        cores_behind_(ops_ > 0 ? setup.platform.cores : 0) {}

  Task<> operate(Core& core) override {
    if (skew_ > 0 && core.operations() == 0) co_await core.pause(1 + core.random().below(skew_));
    const Script script = next_script_(core);
    Values least;
    for (const ScriptStep& step : script) {
      if (step.kind != ScriptStep::Kind::Work) least[step.operand] = ended_[step.operand];
      if (adds(step)) ++started_[step.operand];
    }

    const auto since = waiting_since_.insert(core.now());
    co_await guard_.section(core, lock_, [&] { return attempt(core, script, least); });
    starved_ = starved_ || core.now() - *waiting_since_.begin() >= starvation_limit_;
    waiting_since_.erase(since);

    for (const ScriptStep& step : script) {
      if (adds(step)) ++ended_[step.operand];
    }
    if (core.operations() + 1 == ops_) --cores_behind_;
  }

  /// With the setting `patience`, all cores stop together: once the slowest has done `ops`
  /// operations, or one operation has taken that many cycles.
  [[nodiscard]] std::uint64_t progress(const Core& core) const override {
    if (starvation_limit_ == 0) return core.operations();
    return starved_ || cores_behind_ == 0 ? ops_ : 0;
  }

  Task<> verify(Core& core) override {
    for (std::size_t index = 0; index < counters_.size(); ++index) {
      co_await core.expect("a counter", counters_[index], ended_[index]);
    }
  }

 private:
  using Values = std::map<std::uint32_t, Word>;  ///< By counter.

  Task<> attempt(Core& core, const Script& script, const Values& least) {
    Values left;  // As this attempt has left them.
    for (const ScriptStep& step : script) {
      if (step.kind == ScriptStep::Kind::Work) {
        if (step.operand > 0) co_await core.pause(step.operand);
        continue;
      }
      const Address counter = counters_[step.operand];
      const Core::Step access =
          step.kind == ScriptStep::Kind::FetchAdd ? core.fetch_add(counter, 1) : core.load(counter);
      const Word value = co_await access;

      const Word ended = least.at(step.operand);
      core.check(value - ended <= started_[step.operand] - ended,
                 "the counter at {:#x} read {}, though {} increments had ended and {} had started",
                 counter, value, ended, started_[step.operand]);
      Word& known = left.try_emplace(step.operand, value).first->second;
      core.check(value == known, "the counter at {:#x} went from {} to {} within one section",
                 counter, known, value);

      if (adds(step)) ++known;
      if (step.kind == ScriptStep::Kind::Update) co_await core.store(counter, known);
    }
  }

  Guard guard_;
  std::uint32_t skew_;
  tb::Cycle starvation_limit_;
  std::uint32_t ops_;
  Address lock_;
  std::vector<Address> counters_;
  std::function<Script(Core&)> next_script_;

  std::vector<Word> started_;  ///< Increments, by counter.
  std::vector<Word> ended_;
  std::multiset<tb::Cycle> waiting_since_;  ///< Of the operations under way.
  unsigned cores_behind_;                   ///< Those with fewer than ops_ operations done.
  bool starved_ = false;
};

}  // namespace

std::unique_ptr<Builtin> make_scripted(Setup& setup, std::vector<Address> counters,
                                       std::function<Script(Core&)> next_script) {
  return std::make_unique<ScriptedWorkload>(setup, std::move(counters), std::move(next_script));
}

}  // namespace atomesh::sim::workloads
