// Runs a stream on the ideal design, and keeps the results.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "tb/driver/driver.hpp"
#include "tests/support/ideal_design.hpp"

namespace atomesh::test {

/// Also checks the order of the rows, and that none takes effect before a settled() cycle.
class KeptHistory : public tb::HistorySink {
 public:
  void initial(tb::Address address, tb::Word value) override { words.push_back({address, value}); }
  void add(const tb::Row& row) override;
  void settled(tb::Cycle cycle) override { last_settled = cycle; }

  std::vector<tb::InitialWord> words;
  std::vector<tb::Row> rows;
  tb::Cycle last_settled = 0;
};

struct Bench {
  explicit Bench(unsigned cores = 2) : platform(ideal_platform(cores)) {}

  /// Each of these checks that the counts agree with each other and with the history.
  tb::Outcome run(std::string_view stream);
  tb::Outcome run(std::string_view stream, tb::Design& design);
  tb::Outcome run(tb::Workload workload, tb::Design& design);

  tb::Platform platform;
  IdealOptions ideal;
  /// The cycle limit turns a hang that the watchdog misses into a failed test.
  tb::DriveOptions options{.max_cycles = 1'000'000'000'000};
  KeptHistory history;
};

/// Programs that make these requests, one list for each core, whatever the responses are.
tb::Workload fixed_workload(const std::vector<std::vector<tb::Request>>& requests);

/// The ideal design with a fault: `tamper` may change a response, or drop it by returning false.
class FaultyDesign : public IdealDesign, private tb::Observer {
 public:
  using Tamper = std::function<bool(tb::CoreId, const tb::Request&, tb::Response&)>;

  FaultyDesign(const tb::Platform& platform, Tamper tamper);

  void offer(tb::CoreId core, const tb::Request& request) override;
  void step(tb::Observer& observer) override;
  [[nodiscard]] tb::Cycle quiet_until() const override;

  bool never_quiet = false;

 private:
  void phase_changed(tb::CoreId core, tb::Phase phase, tb::Cycle since) override;
  void log_grew(tb::CoreId core, tb::Address start, tb::Address end) override;
  void request_performed(tb::CoreId core) override { observer_->request_performed(core); }
  void store_performed(tb::CoreId core) override { observer_->store_performed(core); }
  void request_deferred(tb::CoreId core) override { observer_->request_deferred(core); }
  void serial_changed(tb::CoreId core, bool granted) override {
    observer_->serial_changed(core, granted);
  }
  void committed_serially(tb::CoreId core) override { observer_->committed_serially(core); }
  void answered(tb::CoreId core, const tb::Response& response) override;

  Tamper tamper_;
  std::vector<tb::Request> requests_;
  tb::Observer* observer_ = nullptr;
};

/// Checks the verdict, and that the message holds each of `phrases`.
void check_ending(const tb::Outcome& outcome, tb::Verdict verdict,
                  const std::vector<std::string>& phrases = {});

}  // namespace atomesh::test
