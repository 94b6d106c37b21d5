#include "sim/sparc/fast_forward.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "sim/sparc/best_effort_limit.hpp"
#include "sim/sparc/repeat_detector.hpp"
#include "sim/sparc/time_slice.hpp"
#include "sim/sparc/wait_loop.hpp"
#include "tb/driver/hang.hpp"

namespace atomesh::sim::sparc {
namespace {

constexpr std::uint64_t kSliceLength = 1024;
constexpr std::uint64_t kRoundsBetweenReports = 256;
constexpr std::uint64_t kMostSlicesBetweenSearches = 64;

/// A transaction that reads its retry count might commit after any number of aborts below 2^32. It
/// may retry for this many cycles, unless the user has set a limit.
constexpr tb::Cycle kLongestRetrying = 1 << 28;

class RoundRobin {
 public:
  RoundRobin(Process& process, const tb::Platform& platform, const FastForward& options,
             std::uint64_t& instructions)
      : process_(process),
        platform_(platform),
        options_(options),
        instructions_(instructions),
        overrun_limit_(platform.cores, kSliceLength),
        tries_(platform.cores),
        waits_(platform.cores) {}

  tb::Ending run() {
    std::optional<tb::Ending> ending;
    while (!ending) ending = round();
    for (tb::CoreId core = 0; core < platform_.cores; ++core) unpark(core);
    process_.devices.stop_clock(now_);
    process_.wake_all();
    return *ending;
  }

 private:
  /// The rounds since the program last made progress.
  struct IdlePeriod {
    bool has_begun = false;
    RepeatDetector states;
    RepeatDetector states_without_tries;
    tb::Cycle retrying = 0;         ///< Consecutive cycles with a retry count that was read.
    std::uint64_t self_aborts = 0;  ///< Over the latest consecutive rounds that had any.
  };

  /// What one core waits for.
  struct Wait {
    std::optional<WaitLoop> loop;    ///< Set while the core is parked.
    std::uint64_t quiet_slices = 0;  ///< Consecutive slices that have changed nothing.
    tb::Cycle end_of_pause = 0;

    void count(const TimeSlice& slice) {
      quiet_slices = slice.has_changed_anything() ? 0 : quiet_slices + 1;
    }
  };

  std::optional<tb::Ending> round() {
    std::uint64_t longest = 0;
    std::uint64_t self_aborts = 0;
    bool any_ran = false;
    for (tb::CoreId core = 0; core < platform_.cores && !is_done(); ++core) {
      if (sleeps(core)) continue;
      if (skip_slice(core)) {
        longest = std::max(longest, kSliceLength);
        if (auto ending = limit(now_ + kSliceLength)) return ending;
        continue;
      }
      any_ran = true;
      TimeSlice slice(process_, platform_, core, tries_[core], now_);
      std::optional<tb::Ending> ending;
      try {
        ending = run_slice(slice, core);
      } catch (const Fault& fault) {
        ending = {tb::Verdict::Wrong, process_.describe(core, fault)};
      }
      instructions_ += slice.steps();
      longest = std::max(longest, slice.steps());
      self_aborts += slice.self_aborts();
      if (slice.has_changed_anything()) idle_ = {};
      waits_[core].count(slice);
      if (!ending && !is_done()) ending = limit(now_ + slice.steps());
      if (ending) return ending;
    }
    now_ += longest;
    if (is_done()) return tb::Ending{};
    if (longest == 0) {
      return report_hang(
          tb::Verdict::Deadlock,
          "every core sleeps, and none is left to wake another; look for a missing wake");
    }
    if (!any_ran) skip_rounds();
    idle_.self_aborts = self_aborts > 0 ? idle_.self_aborts + self_aborts : 0;
    if (auto ending = find_livelock(longest)) return ending;
    if (options_.progress && ++rounds_ % kRoundsBetweenReports == 0) {
      options_.progress(now_, instructions_);
    }
    return std::nullopt;
  }

  /// False if the core must run. A skipped slice takes as long as a whole one.
  bool skip_slice(tb::CoreId core) {
    Wait& wait = waits_[core];
    if (pauses(core)) {
      idle_ = {};
      return true;
    }
    if (wait.loop && !wait.loop->continues(process_.memory)) unpark(core);

    // A core that computes for long without a store is searched ever more rarely.
    const std::uint64_t quiet = wait.quiet_slices;
    const bool is_due =
        std::has_single_bit(quiet) || (quiet > 0 && quiet % kMostSlicesBetweenSearches == 0);
    if (!wait.loop && is_due && options_.skips_waits) {
      wait.loop = WaitLoop::find(process_.cpus[core], process_.memory);
    }
    if (wait.loop) wait.loop->skip(kSliceLength);
    return wait.loop.has_value();
  }

  void unpark(tb::CoreId core) {
    Wait& wait = waits_[core];
    if (!wait.loop) return;
    wait.loop->catch_up(process_.cpus[core], process_.memory);
    wait = {};
  }

  /// After a round in which no core has run, the same holds until the first pause ends.
  void skip_rounds() {
    tb::Cycle end = tb::kNever;
    for (const Wait& wait : waits_) {
      if (wait.end_of_pause + kSliceLength > now_) end = std::min(end, wait.end_of_pause);
    }
    if (end == tb::kNever || end < now_) return;
    const tb::Cycle cycles = (end - now_) / kSliceLength * kSliceLength;
    now_ += cycles;
    for (Wait& wait : waits_) {
      if (wait.loop) wait.loop->skip(cycles);
    }
  }

  /// A transaction that overruns its slice may be waiting for another core. It is rolled back, and
  /// unless it provably spins, it may overrun twice as long the next time. A transaction in which a
  /// region begins is rolled back, to run again on the RTL.
  std::optional<tb::Ending> run_slice(TimeSlice& slice, tb::CoreId core) {
    const Cpu& cpu = process_.cpus[core];
    while (!slice.is_over() && slice.steps() < kSliceLength && !sleeps(core) && !pauses(core) &&
           !process_.in_region) {
      const Cpu::Need need = slice.run(kSliceLength - slice.steps());
      if (need == Cpu::Need::Pause) {
        waits_[core].end_of_pause = now_ + slice.steps() + cpu.pause_cycles();
      }
      serve_need(need, core);
    }
    slice.finish_transaction();
    while (cpu.depth() > 0 && !slice.is_over() && !limit(now_ + slice.steps())) {
      const bool spins = slice.spins();
      if (slice.is_irrevocable()) {
        if (spins) return report_hang(tb::Verdict::Livelock, cause_of_livelock(core));
      } else if (process_.in_region) {
        slice.roll_back(0);
      } else if (spins || (cpu.is_best_effort() && slice.steps() > kLongestBestEffort)) {
        slice.abort(0, tb::Status::AbortConflict);
      } else if (slice.steps() > kSliceLength + overrun_limit_[core]) {
        overrun_limit_[core] *= 2;
        const bool retries = slice.self_aborts() > 0 && tries_[core].are_read;
        if (!retries) idle_ = {};
        slice.roll_back(0);
      }
      serve_need(slice.run(kSliceLength), core);
    }
    return std::nullopt;
  }

  void serve_need(Cpu::Need need, tb::CoreId core) {
    Cpu& cpu = process_.cpus[core];
    if (need == Cpu::Need::Sleep) --process_.wakes[core];
    if (need == Cpu::Need::Wake) ++process_.wakes[process_.core_to_wake(cpu)];
    if (need == Cpu::Need::Marker) process_.apply_markers(cpu);
  }

  [[nodiscard]] bool sleeps(tb::CoreId core) const { return process_.wakes[core] < 0; }
  [[nodiscard]] bool pauses(tb::CoreId core) const { return waits_[core].end_of_pause > now_; }
  [[nodiscard]] bool is_done() const {
    return process_.in_region || process_.devices.has_stopped();
  }

  [[nodiscard]] std::optional<tb::Ending> limit(tb::Cycle cycle) const {
    if (options_.interrupt && *options_.interrupt) {
      return tb::Ending{tb::Verdict::Interrupted, "stopped while fast-forwarding"};
    }
    if (cycle < options_.max_cycles) return std::nullopt;
    return report_hang(
        tb::Verdict::Timeout,
        "while fast-forwarding, a core has run as many instructions as --max-cycles");
  }

  /// Called after each round, with its length. The run is in a livelock if all cores are in the
  /// same state as in an earlier round of the idle period.
  std::optional<tb::Ending> find_livelock(tb::Cycle cycles) {
    if (!std::exchange(idle_.has_begun, true)) return std::nullopt;  // Most end within a round.
    std::uint64_t digest = 0;
    std::uint64_t tries = 0;
    for (tb::CoreId core = 0; core < platform_.cores; ++core) {
      digest = mixed(digest, waits_[core].loop ? 0 : state_of(process_.cpus[core]));
      tries = mixed(tries, tries_[core].seen());
    }
    idle_.retrying = tries != 0 ? idle_.retrying + cycles : 0;
    if (idle_.states.repeats(mixed(digest, tries))) {
      return report_hang(tb::Verdict::Livelock, cause_of_livelock());
    }
    if (idle_.states_without_tries.repeats(digest) && idle_.retrying > kLongestRetrying &&
        options_.max_cycles == tb::kNever) {
      return report_hang(tb::Verdict::Livelock,
                         cause_of_livelock() + ", or give --max-cycles to allow for more tries");
    }
    return std::nullopt;
  }

  /// Uses the messages of the RTL's watchdog. `serial` is a core whose transaction cannot be rolled
  /// back.
  [[nodiscard]] std::string cause_of_livelock(std::optional<tb::CoreId> serial = {}) const {
    std::vector<tb::CoreState> cores(platform_.cores);
    tb::Symptoms symptoms{.self_aborts = idle_.self_aborts};
    for (tb::CoreId core = 0; core < platform_.cores; ++core) {
      cores[core].response.depth = static_cast<std::uint8_t>(process_.cpus[core].depth());
      cores[core].serial = core == serial;
      symptoms.spins.push_back(!sleeps(core));
    }
    return tb::cause_of_hang(cores, symptoms);
  }

  [[nodiscard]] tb::Ending report_hang(tb::Verdict verdict, std::string message) const {
    constexpr unsigned kCoresListed = 12;
    if (verdict != tb::Verdict::Timeout) message += ". It hangs while fast-forwarding";
    for (tb::CoreId core = 0; core < std::min(platform_.cores, kCoresListed); ++core) {
      message += fmt::format("\n  {}: core {} {}",
                             process_.executable->place(process_.cpus[core].registers().pc), core,
                             sleeps(core) ? "sleeps" : "runs");
    }
    return {verdict, message};
  }

  Process& process_;
  const tb::Platform& platform_;
  const FastForward& options_;
  std::uint64_t& instructions_;
  std::vector<std::uint64_t> overrun_limit_;  ///< For each core, in instructions.
  std::vector<Tries> tries_;
  std::vector<Wait> waits_;
  tb::Cycle now_ = 0;
  std::uint64_t rounds_ = 0;
  IdlePeriod idle_;
};

}  // namespace

tb::Ending fast_forward(Process& process, const tb::Platform& platform, const FastForward& options,
                        std::uint64_t& instructions) {
  return RoundRobin(process, platform, options, instructions).run();
}

}  // namespace atomesh::sim::sparc
