#include "sim/sparc/cores.hpp"

#include <algorithm>
#include <unordered_set>

#include "sim/sparc/best_effort_limit.hpp"
#include "sim/sparc/fetcher.hpp"
#include "sim/sparc/memory_copy.hpp"
#include "sim/sparc/spin_detector.hpp"
#include "sim/sparc/stack_buffer.hpp"
#include "sw/runtime/include/atomesh/machine.h"
#include "tb/wrong.hpp"

namespace atomesh::sim::sparc {
namespace {

/// What the cores of one run have in common.
struct Shared {
  Process& process;
  RtlStatistics& statistics;
  tb::Platform platform;
  bool only_regions;
  bool skips_waits;

  tb::CpuPorts* ports = nullptr;
  std::vector<Fetcher> fetchers;
  std::unordered_set<Address> stored;  ///< Words stored to since the last read-back.
  std::vector<unsigned> sleeps = std::vector<unsigned>(platform.cores);
  /// Ends all pauses at the end of a stage. These count down, and the flags of sleeps count up.
  unsigned stage_flag = 0;

  struct Stage {
    bool has_begun = false;
    bool region_is_over = false;
    unsigned pauses = 0;  ///< In progress.
    bool has_ended_pauses = false;
    tb::CoreId next_to_wake = 0;  ///< At the end, no core below this one sleeps.
    tb::Cycle last_finish = 0;
  } stage;

  /// Each sleep has a flag of its own.
  [[nodiscard]] unsigned flag(tb::CoreId core) const {
    return sleeps[core] * platform.cores + core;
  }

  tb::Action sleep(tb::CoreId core) {
    if (--process.wakes[core] >= 0) return tb::Sleep{};
    ++sleeps[core];
    return tb::Await{flag(core)};
  }

  tb::Action wake(tb::CoreId core) {
    if (process.wakes[core]++ >= 0) return tb::Sleep{};
    return tb::Signal{flag(core)};
  }

  void track_region(tb::Cycle now) {
    if (!std::exchange(stage.has_begun, true)) process.devices.start_clock(now);
    if (stage.region_is_over || process.in_region == statistics.region_began.has_value()) return;
    if (process.in_region) return statistics.begin_region(now);
    statistics.end_region(now);
    stage.region_is_over = only_regions;
  }

  /// If only regions run on the RTL, the work of leaving a region counts as part of it.
  void count(std::uint64_t Region::*what) {
    if (only_regions || statistics.region_began) ++(statistics.regions.back().*what);
  }

  [[nodiscard]] bool is_over() const {
    return process.devices.has_stopped() || stage.region_is_over;
  }
};

class Core final : public tb::Program {
 public:
  Core(std::shared_ptr<Shared> shared, tb::CoreId core)
      : shared_(std::move(shared)),
        process_(shared_->process),
        core_(core),
        cpu_(process_.cpus[core]),
        buffer_(cpu_, shared_->platform),
        spin_(core) {
    if (const auto& size = cpu_.log_size())
      setup_requests_.push_back({.op = tb::Op::LogSize, .value = *size});
    if (const auto& address = cpu_.log_address()) {
      setup_requests_.push_back({.op = tb::Op::LogAddress, .value = *address});
    }
  }

  tb::Action next(tb::Cycle now) override {
    if (std::exchange(pauses_, false)) --shared_->stage.pauses;
    return choose_action(now);
  }

  std::optional<tb::Request> replay() override {
    if (!fetcher().has(cpu_.code_address()) || execute() != Cpu::Need::Request) return std::nullopt;
    return issue(buffer_.request());
  }

  [[nodiscard]] bool unparks_all() const override { return shared_->is_over(); }

  void answered(const tb::Response& response) override {
    const bool was_in_transaction = std::exchange(depth_, response.depth) > 0;
    aborted_ = tb::is_abort(response.status);
    const tb::Status cause =
        std::exchange(cause_of_cancel_, std::nullopt).value_or(response.status);
    if (depth_ == 0) limit_ = {};
    if (internal_ || was_in_transaction || response.status != tb::Status::Ok) {
      spin_.reset();
    } else {
      spin_.answered(cpu_.request(), response.value);
    }
    if (aborted_) {
      shared_->count(&Region::aborts);
      buffer_.roll_back(depth_);
      if (tb::is_abort(cause)) cpu_.report_abort(cause);
    } else if (response.status == tb::Status::ErrorSerial && internal_) {
      serial_ = true;
    } else if (response.status == tb::Status::ErrorOpen) {
      store_refused_ = true;
    } else if (!internal_) {
      buffer_.complete(response.value);
    }
    if (was_in_transaction && depth_ == 0 && !aborted_) {
      shared_->count(&Region::commits);
      process_.apply_markers(cpu_);
    }
  }

  void serial_changed(bool granted) override { has_serial_mode_ = granted; }

  [[nodiscard]] bool expects(tb::Status error) const override {
    if (internal_ || asks_to_abort(ATOMESH_TRY_ABORT)) return error == tb::Status::ErrorSerial;
    return error == tb::Status::ErrorOpen && buffer_.may_hold();
  }

  [[nodiscard]] std::string origin() const override {
    return process_.executable->place(cpu_.registers().pc);
  }

  [[nodiscard]] std::string position() const override {
    const bool aborts = !internal_ && !aborted_ && asks_to_abort(ATOMESH_ABORT);
    return aborts ? origin() + ", in abort_transaction()" : origin();
  }

  [[nodiscard]] std::uint64_t digest() const override {
    return cpu_.registers().digest() + fetcher().stalls();
  }

 private:
  [[nodiscard]] Fetcher& fetcher() const { return shared_->fetchers[core_]; }

  [[nodiscard]] bool asks_to_abort(tb::Value how) const {
    return cpu_.request().op == tb::Op::Abort && cpu_.request().value == how;
  }

  tb::Action choose_action(tb::Cycle now) {
    shared_->track_region(now);
    if (!setup_requests_.empty()) {
      const tb::Request request = setup_requests_.back();
      setup_requests_.pop_back();
      return issue_internal(request);
    }
    if (std::exchange(store_refused_, false)) return issue(buffer_.hold());
    if (const auto store = buffer_.take_store()) return issue_internal(*store);
    // A transaction in serial mode cannot be cancelled. It runs on, unless the program has ended.
    if (shared_->is_over()) {
      if (depth_ == 0) return leave(now);
      if (!serial_) return restart();
      if (process_.devices.has_stopped()) return issue_internal({.op = tb::Op::End});
    }
    // The cache takes any `begin` after an abort for a retry, and may grant it serial mode. Only a
    // cancel makes it forget the earlier aborts.
    if (has_serial_mode_ && cpu_.is_best_effort()) return restart();
    // The response comes once the rollback is over, and gives the depth to return to.
    if (depth_ > 0 && !aborted_ && shared_->ports->abort_line(core_)) {
      return issue_internal({.op = tb::Op::Validate});
    }
    try {
      return step(now);
    } catch (const Fault& fault) {
      throw tb::Wrong(process_.describe(core_, fault));
    }
  }

  tb::Action step(tb::Cycle now) {
    shared_->ports->executing(core_, cpu_.registers().pc);
    if (!fetcher().has(cpu_.code_address())) return tb::Sleep{now + 1};
    if (shared_->skips_waits && depth_ == 0) {
      if (const auto period = spin_.find_period(cpu_, *shared_->ports, now))
        return tb::Park{*period};
    }
    if (cpu_.is_best_effort() && limit_.is_reached(cpu_)) return cancel(tb::Status::AbortConflict);
    const Cpu::Need need = execute();
    if (need != Cpu::Need::Nothing && need != Cpu::Need::Request) spin_.reset();
    ++shared_->statistics.instructions;
    shared_->count(&Region::instructions);

    switch (need) {
      case Cpu::Need::Request: return issue(buffer_.request());
      case Cpu::Need::Sleep: return shared_->is_over() ? tb::Sleep{} : shared_->sleep(core_);
      case Cpu::Need::Wake: return shared_->wake(process_.core_to_wake(cpu_));
      case Cpu::Need::Pause:
        pauses_ = true;
        ++shared_->stage.pauses;
        return tb::Await{shared_->stage_flag, now + cpu_.pause_cycles()};
      case Cpu::Need::Marker:
        process_.apply_markers(cpu_);
        shared_->track_region(now);
        break;
      case Cpu::Need::Nothing: break;
    }
    return tb::Sleep{now + 1};
  }

  /// Executes the instruction that has been fetched, and fetches the next.
  Cpu::Need execute() {
    const Cpu::Need need = cpu_.execute(process_.memory.word(cpu_.registers().pc));
    const Address next = need == Cpu::Need::Request ? cpu_.registers().npc : cpu_.registers().pc;
    if (cpu_.bounds().code.holds(next)) fetcher().request(next);
    return need;
  }

  /// Translates the program's addresses to the design's.
  tb::Request issue(tb::Request request) {
    internal_ = false;
    const Address base = process_.executable->base;
    if (request.op == tb::Op::LogAddress) request.value = static_cast<Word>(request.value - base);
    if (!tb::has_address(request.op) || request.uncached) return request;
    request.address -= base;
    if (shared_->only_regions && request.op != tb::Op::Load && request.op != tb::Op::Release) {
      shared_->stored.insert(request.address / 4 * 4);
      if (request.size == 8) shared_->stored.insert(request.address + 4);
    }
    return request;
  }

  /// A request of the harness's own, which completes no instruction.
  tb::Action issue_internal(const tb::Request& request) {
    const tb::Action action = issue(request);
    internal_ = true;
    return action;
  }

  /// A best-effort transaction reports `cause` to the program.
  tb::Action cancel(tb::Status cause) {
    cause_of_cancel_ = cause;
    return issue_internal({.op = tb::Op::Cancel});
  }

  /// Runs the transaction again from its `begin`, even a best-effort one.
  tb::Action restart() { return cancel(tb::Status::Ok); }

  /// Wakes the cores that pause or sleep, so that they finish too.
  tb::Action leave(tb::Cycle now) {
    if (shared_->stage.pauses > 0 && !std::exchange(shared_->stage.has_ended_pauses, true)) {
      return tb::Signal{shared_->stage_flag};
    }
    for (tb::CoreId& core = shared_->stage.next_to_wake; core < process_.cpus.size(); ++core) {
      if (process_.wakes[core] < 0) return shared_->wake(core);
    }
    shared_->stage.last_finish = now;
    return tb::Finish{};
  }

  std::shared_ptr<Shared> shared_;
  Process& process_;
  tb::CoreId core_;
  Cpu& cpu_;
  StackBuffer buffer_;
  std::vector<tb::Request> setup_requests_;  ///< From fast-forwarding; issued last first.
  SpinDetector spin_;
  bool pauses_ = false;

  bool has_serial_mode_ = false;
  std::optional<tb::Status> cause_of_cancel_;
  BestEffortLimit limit_;

  // As of the last response.
  unsigned depth_ = 0;
  bool aborted_ = false;
  bool internal_ = false;
  bool serial_ = false;
  bool store_refused_ = false;
};

std::vector<std::unique_ptr<tb::Program>> next_stage(const std::shared_ptr<Shared>& shared) {
  shared->stage = {};
  --shared->stage_flag;
  std::vector<std::unique_ptr<tb::Program>> cores;
  for (tb::CoreId core = 0; core < shared->platform.cores; ++core) {
    cores.push_back(std::make_unique<Core>(shared, core));
  }
  return cores;
}

}  // namespace

tb::Workload rtl_workload(Process& process, const tb::Platform& platform, RtlStatistics& statistics,
                          bool skips_waits, std::function<bool()> reach_region) {
  const auto shared = std::make_shared<Shared>(
      Shared{process, statistics, platform, bool{reach_region}, skips_waits});
  tb::Workload workload{.cores = next_stage(shared), .image = process.memory.take_changes()};
  workload.connect = [shared](tb::CpuPorts& ports) {
    shared->ports = &ports;
    ports.attach(shared->process.devices);
    for (tb::CoreId core = 0; core < shared->platform.cores; ++core) {
      shared->fetchers.emplace_back(shared->process, ports, core, shared->platform.line_bytes);
    }
  };
  if (!reach_region) return workload;

  workload.epilogue = read_back(process, shared->stored);
  workload.next_stage = [shared,
                         reach = std::move(reach_region)]() -> std::optional<tb::NextStage> {
    shared->process.devices.stop_clock(shared->stage.last_finish);
    if (!reach()) return std::nullopt;
    return tb::NextStage{.prologue = store_changes(shared->process),
                         .cores = next_stage(shared),
                         .epilogue = read_back(shared->process, shared->stored)};
  };
  return workload;
}

}  // namespace atomesh::sim::sparc
