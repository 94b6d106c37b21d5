#include "tests/tb/driver/driver_bench.hpp"

#include <algorithm>
#include <ostream>
#include <tuple>
#include <utility>

#include <doctest/doctest.h>

#include "sim/streams/stream.hpp"

namespace atomesh::test {
namespace {

class FixedProgram final : public tb::Program {
 public:
  explicit FixedProgram(std::vector<tb::Request> requests) : requests_(std::move(requests)) {}

  tb::Action next(tb::Cycle /*now*/) override {
    if (done_ == requests_.size()) return tb::Finish{};
    return requests_[done_++];
  }
  void answered(const tb::Response& /*response*/) override {}
  [[nodiscard]] std::string position() const override { return "step " + std::to_string(done_); }
  [[nodiscard]] std::uint64_t digest() const override { return done_; }

 private:
  std::vector<tb::Request> requests_;
  std::size_t done_ = 0;
};

void check_counts(const tb::Outcome& outcome, const std::vector<tb::Row>& rows) {
  std::uint64_t commits = 0;
  std::uint64_t aborts = 0;
  for (const tb::CoreStatistics& core : outcome.cores) {
    const auto& [plain, useful, log, log_miss, commit, stall, backoff, wasted, rollback, idle] =
        core.cycles;
    CHECK(plain + useful + log + log_miss + commit + stall + backoff + wasted + rollback + idle ==
          outcome.cycles);
    CHECK(std::max({useful, log, log_miss, commit, idle}) <= outcome.cycles);
    commits += core.commits;
    aborts += core.aborts;
  }
  CHECK(outcome.commits == commits);
  CHECK(outcome.aborts == aborts);
  CHECK(outcome.requests == rows.size());
  CHECK(std::count_if(rows.begin(), rows.end(),
                      [](const tb::Row& row) { return is_abort(row.status); }) == aborts);
}

}  // namespace

void KeptHistory::add(const tb::Row& row) {
  if (!rows.empty() &&
      std::tie(row.answered, row.core) <= std::tie(rows.back().answered, rows.back().core)) {
    FAIL("a row is out of order in cycle ", row.answered);
  }
  if (row.performed && *row.performed < last_settled) FAIL("a row took effect in settled time");
  rows.push_back(row);
}

tb::Outcome Bench::run(std::string_view stream) {
  IdealDesign design(platform, ideal);
  return run(stream, design);
}

tb::Outcome Bench::run(std::string_view stream, tb::Design& design) {
  return run(sim::load_stream(stream, "test.stream", platform), design);
}

tb::Outcome Bench::run(tb::Workload workload, tb::Design& design) {
  history = {};
  options.history = &history;
  tb::Outcome outcome = tb::drive(design, platform, std::move(workload), options);
  CHECK(outcome.cores.size() == platform.cores);
  check_counts(outcome, history.rows);
  return outcome;
}

tb::Workload fixed_workload(const std::vector<std::vector<tb::Request>>& requests) {
  tb::Workload workload;
  for (const auto& list : requests) workload.cores.push_back(std::make_unique<FixedProgram>(list));
  return workload;
}

FaultyDesign::FaultyDesign(const tb::Platform& platform, Tamper tamper)
    : IdealDesign(platform), tamper_(std::move(tamper)), requests_(platform.cores) {}

void FaultyDesign::offer(tb::CoreId core, const tb::Request& request) {
  requests_[core] = request;
  IdealDesign::offer(core, request);
}

void FaultyDesign::step(tb::Observer& observer) {
  observer_ = &observer;
  IdealDesign::step(*this);
}

tb::Cycle FaultyDesign::quiet_until() const {
  return never_quiet ? now() : IdealDesign::quiet_until();
}

void FaultyDesign::phase_changed(tb::CoreId core, tb::Phase phase, tb::Cycle since) {
  observer_->phase_changed(core, phase, since);
}

void FaultyDesign::log_grew(tb::CoreId core, tb::Address start, tb::Address end) {
  observer_->log_grew(core, start, end);
}

void FaultyDesign::answered(tb::CoreId core, const tb::Response& response) {
  tb::Response changed = response;
  if (tamper_(core, requests_[core], changed)) observer_->answered(core, changed);
}

void check_ending(const tb::Outcome& outcome, tb::Verdict verdict,
                  const std::vector<std::string>& phrases) {
  INFO(name(outcome.verdict), " in cycle ", outcome.cycles, ": ", outcome.message);
  CHECK(outcome.verdict == verdict);
  for (const std::string& phrase : phrases) {
    CAPTURE(phrase);
    CHECK(outcome.message.find(phrase) != std::string::npos);
  }
}

}  // namespace atomesh::test
