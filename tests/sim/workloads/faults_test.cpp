// With the history checker off, each workload notices a broken design by itself.
#include <doctest/doctest.h>

#include "tests/sim/workloads/workload_run.hpp"

namespace atomesh::test {
namespace {

using tb::CoreId;
using tb::Op;

/// Drops one store: it writes back what memory holds. Counts only those that would change memory.
class LosesAStore : public IdealDesign {
 public:
  LosesAStore(const tb::Platform& platform, unsigned which)
      : IdealDesign(platform, {.write_buffer = 0}), countdown_(which) {}

  void offer(CoreId core, const tb::Request& request) override {
    tb::Request passed = request;
    if (request.op == Op::Store && peek(request.address, request.size) != request.value &&
        --countdown_ == 0) {
      passed.value = peek(request.address, request.size);
    }
    IdealDesign::offer(core, passed);
  }

  [[nodiscard]] bool lost_one() const { return countdown_ <= 0; }

 private:
  std::int64_t countdown_;
};

/// Responds to `begin` and `end` with success, but does not isolate transactions.
class NoIsolation : public IdealDesign, private tb::Observer {
 public:
  explicit NoIsolation(const tb::Platform& platform)
      : IdealDesign(platform, {.jitter = 5, .write_buffer = 0}), ports_(platform.cores) {}

  void offer(CoreId core, const tb::Request& request) override {
    const bool begins = request.op == Op::Begin || request.op == Op::BeginOpen;
    Port& port = ports_[core];
    if (begins) ++port.depth;
    port.commits = request.op == Op::End && --port.depth == 0;
    IdealDesign::offer(core, begins || request.op == Op::End ? tb::Request{Op::Membar} : request);
  }

  void step(tb::Observer& observer) override {
    observer_ = &observer;
    IdealDesign::step(*this);
  }

 private:
  struct Port {
    std::uint8_t depth = 0;
    bool commits = false;
  };

  void phase_changed(CoreId /*core*/, tb::Phase /*phase*/, tb::Cycle /*since*/) override {}
  void log_grew(CoreId /*core*/, tb::Address /*start*/, tb::Address /*end*/) override {}
  void request_performed(CoreId core) override { observer_->request_performed(core); }
  void store_performed(CoreId core) override { observer_->store_performed(core); }
  void request_deferred(CoreId core) override { observer_->request_deferred(core); }
  void serial_changed(CoreId core, bool granted) override {
    observer_->serial_changed(core, granted);
  }
  void committed_serially(CoreId core) override { observer_->committed_serially(core); }
  void answered(CoreId core, const tb::Response& response) override {
    if (ports_[core].commits) observer_->request_performed(core);
    observer_->answered(core, {response.status, response.value, ports_[core].depth});
  }

  std::vector<Port> ports_;
  tb::Observer* observer_ = nullptr;
};

/// A `membar` does not wait for the write buffer.
class NoFences : public IdealDesign {
 public:
  explicit NoFences(const tb::Platform& platform) : IdealDesign(platform, {.jitter = 8}) {}

  void offer(CoreId core, const tb::Request& request) override {
    IdealDesign::offer(core, request.op == Op::Membar ? tb::Request{Op::Validate} : request);
  }
};

/// The workloads' own messages start with their names.
bool failed_own_check(const WorkloadRun& workload, const tb::Outcome& outcome) {
  return outcome.verdict == tb::Verdict::Wrong &&
         (outcome.message.find(workload.name + " on core") != std::string::npos ||
          outcome.message.find(workload.name + "'s final check") != std::string::npos);
}

TEST_CASE("whichever store is lost, the workload notices") {
  for (const char* name :
       {"counter", "bank", "hash-table", "hash-move", "queue", "linked-list", "restart-convoy"}) {
    // With one core no attempt aborts, so every store counts.
    const WorkloadRun workload{name, {{"ops", "12"}}, ideal_platform(1)};
    for (unsigned which = 1;; ++which) {
      LosesAStore design(workload.platform, which);
      const tb::Outcome outcome = workload.run_on(design, {.check = false});
      INFO(workload.name, ", store ", which, ": ", outcome.message);
      CHECK(failed_own_check(workload, outcome) == design.lost_one());
      if (design.lost_one()) continue;
      CHECK(which > 1);
      break;
    }
  }
}

TEST_CASE("barrier and random notice a lost store to the words that they watch") {
  for (const char* name : {"barrier", "random"}) {
    const WorkloadRun workload{name, {}, ideal_platform(1)};
    unsigned noticed = 0;
    for (unsigned which = 1; which <= 40; ++which) {
      LosesAStore design(workload.platform, which);
      noticed += failed_own_check(workload, workload.run_on(design, {.check = false})) ? 1U : 0U;
    }
    CAPTURE(workload.name);
    CHECK(noticed > 0);
  }
}

TEST_CASE("without isolation, every workload fails, but passes under a lock") {
  for (const std::string& name : names_with_sections()) {
    if (name == "serialized-commit") continue;  // Its cores share nothing.
    WorkloadRun workload{name, {{"ops", "600"}}};
    if (workload.name == "random") workload.settings = {{"ops", "3000"}, {"aborts", "0"}};
    NoIsolation design(workload.platform);
    const tb::Outcome outcome = workload.run_on(design, {.check = false});
    INFO(workload.name, ": ", outcome.message);
    // A barrier that misses an arrival never opens.
    CHECK((workload.name == "barrier" ? outcome.verdict == tb::Verdict::Livelock
                                      : failed_own_check(workload, outcome)));

    workload.settings = {{"ops", "20"}, {"sync", "ticket"}};
    NoIsolation same(workload.platform);
    CHECK(workload.run_on(same, {.check = false}).verdict == tb::Verdict::Pass);
  }
}

/// The litmus test fails by itself, and says what it has seen.
void check_litmus_fails(const std::string& test, tb::Design&& design) {
  const WorkloadRun workload{"litmus", {{"test", test}, {"ops", "2000"}, {"skew", "20"}}};
  const tb::Outcome outcome = workload.run_on(design, {.check = false});
  INFO(test, ": ", outcome.message);
  CHECK(failed_own_check(workload, outcome));
  CHECK(outcome.message.find("test " + test) != std::string::npos);
  CHECK(outcome.message.ends_with(", which is forbidden"));
}

TEST_CASE("without isolation, the litmus tests of transactions fail") {
  for (const char* test :
       {"MP+txs", "LB+txs", "2+2W+txs", "write-skew", "lost-update", "MP+tx", "doomed-reader",
        "containment", "non-interference", "tx+swap", "privatization", "publication"}) {
    check_litmus_fails(test, NoIsolation(ideal_platform(4)));
  }
}

TEST_CASE("without fences, the litmus tests that have one fail") {
  for (const char* test : {"SB+fences", "R+fence"}) {
    check_litmus_fails(test, NoFences(ideal_platform(4)));
  }
}

}  // namespace
}  // namespace atomesh::test
