// counter: all cores increment one word.
#include "sim/workloads/makers.hpp"
#include "sim/workloads/runtime/guard.hpp"

namespace atomesh::sim::workloads {
namespace {

class Counter : public Builtin {
 public:
  explicit Counter(Setup& setup)
      : guard_(setup, Guard::Use::IncrementsOnly),
        counter_(setup.layout.record(1)),
        lock_(setup.layout.record(kLockWords)) {}

  Task<> operate(Core& core) override {
    const Word least = finished_;
    ++started_;
    const Word old = co_await guard_.increment(core, lock_, counter_);
    ++finished_;
    core.check(old - least < started_ - least,
               "the counter read {}, though {} increments had ended and {} had started", old, least,
               started_);
  }

  Task<> verify(Core& core) override { return core.expect("the counter", counter_, finished_); }

 private:
  Guard guard_;
  Address counter_;
  Address lock_;
  Word started_ = 0;
  Word finished_ = 0;
};

}  // namespace

std::unique_ptr<Builtin> make_counter(Setup& setup) { return std::make_unique<Counter>(setup); }

}  // namespace atomesh::sim::workloads
