#include "tests/rig/rig.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "sim/run/run.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {
namespace {

constexpr tb::Cycle kResponseTimeout = 100'000;

struct KeptHistory final : tb::HistorySink {
  void initial(tb::Address /*address*/, tb::Word /*value*/) override {}
  void add(const tb::Row& row) override { rows.push_back(row); }

  std::vector<tb::Row> rows;
};

}  // namespace

std::vector<tb::Row> Record::requests(tb::CoreId core, tb::Op op) const {
  std::vector<tb::Row> found = history;
  std::erase_if(found, [&](const tb::Row& row) { return row.core != core || row.op != op; });
  return found;
}

Cycles Record::latencies(tb::CoreId core, tb::Op op) const {
  Cycles cycles;
  for (const tb::Row& row : requests(core, op)) cycles.push_back(row.answered - row.issued);
  return cycles;
}

Statuses Record::aborts(tb::CoreId core) const {
  Statuses statuses;
  for (const tb::Row& row : history) {
    if (row.core == core && tb::is_abort(row.status)) statuses.push_back(row.status);
  }
  return statuses;
}

Cores Record::committers() const {
  std::multimap<tb::Cycle, tb::CoreId> commits;
  for (const tb::Row& row : history) {
    if (row.op == tb::Op::End && row.status == tb::Status::Ok && row.depth == 0) {
      commits.emplace(row.performed.value(), row.core);
    }
  }
  Cores cores;
  for (const auto& commit : commits) cores.push_back(commit.second);
  return cores;
}

/// The simulation as the driver sees it, which the rig monitors.
class Rig::Tap final : public tb::Design {
 public:
  explicit Tap(Rig& rig) : rig_(rig), design_(*rig.simulation_) {}
  ~Tap() override { rig_.driver_ = nullptr; }

  void step(tb::Observer& observer) override {
    rig_.driver_ = &observer;
    design_.step(rig_);
  }

  void preload(tb::Address address, tb::Word value) override { design_.preload(address, value); }
  void offer(tb::CoreId core, const tb::Request& request) override { design_.offer(core, request); }
  void skip_to(tb::Cycle cycle) override { design_.skip_to(cycle); }
  tb::Utilization take_utilization() override { return design_.take_utilization(); }
  [[nodiscard]] tb::CpuPorts* cpu_ports() override { return design_.cpu_ports(); }
  [[nodiscard]] tb::Cycle now() const override { return design_.now(); }
  [[nodiscard]] tb::Cycle quiet_until() const override { return design_.quiet_until(); }
  [[nodiscard]] tb::Cycle last_activity() const override { return design_.last_activity(); }
  [[nodiscard]] std::vector<std::string> waits() const override { return design_.waits(); }

 private:
  Rig& rig_;
  tb::Design& design_;
};

Rig::Rig(const Machine& machine, const Staging& staging)
    : system_(machine.system()), seed_(staging.seed) {
  sim::StartOptions options{.seed = seed_, .stall_percent = staging.stalls, .hold = staging.hold};
  if (staging.traced) {
    options.trace = [this](const sim::TraceEvent& event) { trace_.events.push_back(event); };
  }
  simulation_ = machine.start(options);
}

Record Rig::try_stream(std::string_view text, tb::Cycle max_cycles) {
  std::string lines(text);
  std::replace(lines.begin(), lines.end(), ';', '\n');
  TempFolder folder;
  return try_workload(folder.write("test.stream", lines).string(), {}, max_cycles);
}

Record Rig::try_workload(const std::string& name, const Set& set, tb::Cycle max_cycles) {
  KeptHistory history;
  Tap tap(*this);
  sim::Result result = sim::run({.workload = name,
                                 .system = system_,
                                 .seed = seed_,
                                 .set = set,
                                 .max_cycles = max_cycles,
                                 .sink = &history},
                                tap);
  tb::Cycle end = result.outcome.cycles;
  for (const tb::Row& row : history.rows) end = std::max(end, row.performed.value_or(0));
  return {trace_.until(end), std::move(result), std::move(history.rows)};
}

tb::Response Rig::ask(tb::CoreId core, const tb::Request& request) {
  offer(core, request);
  return await_response(core);
}

void Rig::offer(tb::CoreId core, const tb::Request& request) {
  responses_.erase(core);
  simulation_->offer(core, request);
}

tb::Response Rig::await_response(tb::CoreId core) {
  for (tb::Cycle waited = 0; waited < kResponseTimeout; ++waited) {
    if (responses_.contains(core)) return responses_.at(core);
    simulation_->step(*this);
  }
  throw std::runtime_error(fmt::format("core {}'s request is not answered", core));
}

void Rig::idle(tb::Cycle cycles) {
  for (; cycles > 0; --cycles) simulation_->step(*this);
}

void Rig::reset() {
  simulation_->reset();
  trace_ = {};
}

void Rig::phase_changed(tb::CoreId core, tb::Phase phase, tb::Cycle since) {
  trace_.phases.push_back({core, phase, since});
  if (driver_) driver_->phase_changed(core, phase, since);
}

void Rig::log_grew(tb::CoreId core, tb::Address start, tb::Address end) {
  trace_.log_ends[core].push_back(end);
  if (driver_) driver_->log_grew(core, start, end);
}

void Rig::request_performed(tb::CoreId core) {
  if (driver_) driver_->request_performed(core);
}

void Rig::store_performed(tb::CoreId core) {
  if (driver_) driver_->store_performed(core);
}

void Rig::request_deferred(tb::CoreId core) {
  if (driver_ != nullptr) driver_->request_deferred(core);
}

void Rig::serial_changed(tb::CoreId core, bool granted) {
  if (driver_ != nullptr) driver_->serial_changed(core, granted);
}

void Rig::committed_serially(tb::CoreId core) {
  if (driver_ != nullptr) driver_->committed_serially(core);
}

void Rig::answered(tb::CoreId core, const tb::Response& response) {
  responses_[core] = response;
  if (driver_) driver_->answered(core, response);
}

Record passed(Record record) {
  const tb::Outcome& outcome = record.outcome;
  if (outcome.verdict == tb::Verdict::Pass) return record;
  throw std::runtime_error(fmt::format("{}: {}", tb::name(outcome.verdict), outcome.message));
}

Record run_stream(const Machine& machine, std::string_view stream, const Staging& staging) {
  return passed(Rig(machine, staging).try_stream(stream));
}

Record run_workload(const Machine& machine, const std::string& name, const Set& set,
                    const Staging& staging) {
  return passed(Rig(machine, staging).try_workload(name, set));
}

}  // namespace atomesh::test
