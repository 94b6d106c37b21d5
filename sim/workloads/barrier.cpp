// barrier: in each round every core does a little work, and then waits for all the others.
#include "sim/workloads/makers.hpp"
#include "sim/workloads/runtime/guard.hpp"

namespace atomesh::sim::workloads {
namespace {

class Barrier : public Builtin {
 public:
  explicit Barrier(Setup& setup)
      : guard_(setup, Guard::Use::IncrementsOnly),
        centralized_(setup.settings.choice("kind", {"sense-reversing", "centralized"}, 0) == 1),
        rounds_(setup.ops),
        lock_(setup.layout.record(kLockWords)),
        arrived_(setup.layout.record(1)),
        left_(setup.layout.record(1)),
        flag_(setup.layout.record(1)),
        work_(setup.layout.records(setup.platform.cores, 1)) {}

  Task<> operate(Core& core) override {
    const auto round = static_cast<Word>(core.operations() + 1);
    const Word done = co_await core.load(work_[core.id()]);
    co_await core.store(work_[core.id()], done + 1);

    if (centralized_) {
      co_await centralized(core);
    } else {
      co_await gather(core, arrived_, round % 2);
      co_await await_flag(core, round % 2);
    }

    const tb::CoreId other = core.random().below(work_.count);
    const Word seen = co_await core.load(work_[other]);
    core.check(seen == round || seen == round + 1, "after barrier {}, core {} has done {} rounds",
               round, other, seen);
  }

  Task<> verify(Core& core) override {
    co_await core.expect("the count of arrivals", arrived_, 0);
    co_await core.expect("the count of departures", left_, 0);
    for (tb::CoreId id = 0; id < work_.count; ++id) {
      co_await core.expect("a core's count of rounds", work_[id], rounds_);
    }
  }

 private:
  /// Polls less often the longer it has waited: a thousand cores that load in every cycle are slow
  /// to simulate. This lengthens a wait by up to 3%.
  Task<> await_flag(Core& core, Word value) const {
    constexpr tb::Cycle kLongestPause = 1024;
    for (tb::Cycle waited = 0;; ++waited) {
      const Word flag = co_await core.load(flag_);
      if (flag == value) co_return;
      const tb::Cycle pause = std::min(waited / 32, kLongestPause);
      if (pause > 0) co_await core.pause(pause);
      waited += pause;
    }
  }

  /// Adds this core to `count`. The last core clears the count, and sets the flag to `signal`.
  Task<> gather(Core& core, Address count, Word signal) {
    const Word before = co_await guard_.increment(core, lock_, count);
    core.check(before < work_.count, "{} cores came before this one, of {}", before, work_.count);
    if (before + 1 < work_.count) co_return;
    co_await core.store(count, 0);
    co_await core.store(flag_, signal);
  }

  /// The flag means the same in every round, so all must leave before any can arrive again.
  /// Reversing its sense each round saves that second count.
  Task<> centralized(Core& core) {
    co_await await_flag(core, 0);
    co_await gather(core, arrived_, 1);
    co_await await_flag(core, 1);
    co_await gather(core, left_, 0);
  }

  Guard guard_;
  bool centralized_;
  Word rounds_;
  Address lock_;
  Address arrived_;
  Address left_;
  Address flag_;
  Array work_;  ///< By core: the rounds that it has done.
};

}  // namespace

std::unique_ptr<Builtin> make_barrier(Setup& setup) { return std::make_unique<Barrier>(setup); }

}  // namespace atomesh::sim::workloads
