#include "sim/sparc/fast_forward.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "sim/sparc/recurrence.hpp"
#include "sim/sparc/turn.hpp"
#include "tb/driver/hang.hpp"

namespace atomesh::sim::sparc {
namespace {

constexpr std::uint64_t kTurn = 1024;
constexpr std::uint64_t kRoundsBetweenReports = 256;

/// Nothing short of 2^32 aborts shows that a transaction which reads its tries will never commit.
/// It gets this long, unless the user has set a limit.
constexpr tb::Cycle kLongestRetrying = 1 << 28;

class Rounds {
 public:
  Rounds(Process& process, const tb::Platform& platform, const FastForward& options,
         std::uint64_t& instructions)
      : process_(process),
        platform_(platform),
        options_(options),
        instructions_(instructions),
        patience_(platform.cores, kTurn),
        tries_(platform.cores) {}

  tb::Ending run() {
    std::optional<tb::Ending> ending;
    while (!ending) ending = round();
    process_.board.stop_clock(now_);
    process_.rouse();
    return *ending;
  }

 private:
  /// The rounds since the program last got anywhere.
  struct Lull {
    bool has_begun = false;
    Recurrence states;
    Recurrence states_without_tries;
    tb::Cycle retrying = 0;  ///< The latest cycles, in which some transaction has read its tries.
    std::uint64_t self_aborts = 0;  ///< Those of the latest rounds, each of which had some.
  };

  std::optional<tb::Ending> round() {
    std::uint64_t longest = 0;
    std::uint64_t self_aborts = 0;
    for (tb::CoreId core = 0; core < platform_.cores && !is_done(); ++core) {
      if (sleeps(core)) continue;
      Turn turn(process_, platform_, core, tries_[core], now_);
      std::optional<tb::Ending> ending;
      try {
        ending = play(turn, core);
      } catch (const Fault& fault) {
        ending = {tb::Verdict::Wrong, process_.describe(core, fault)};
      }
      instructions_ += turn.steps();
      longest = std::max(longest, turn.steps());
      self_aborts += turn.self_aborts();
      if (turn.has_changed_anything()) lull_ = {};
      if (!ending && !is_done()) ending = limit(now_ + turn.steps());
      if (ending) return ending;
    }
    now_ += longest;
    if (is_done()) return tb::Ending{};
    if (longest == 0) {
      return stuck(tb::Verdict::Deadlock,
                   "every core sleeps, and none is left to wake another; look for a missing wake");
    }
    lull_.self_aborts = self_aborts > 0 ? lull_.self_aborts + self_aborts : 0;
    if (auto ending = find_livelock(longest)) return ending;
    if (options_.progress && ++rounds_ % kRoundsBetweenReports == 0) {
      options_.progress(now_, instructions_);
    }
    return std::nullopt;
  }

  /// A transaction that goes on and on may be waiting for another core. It is then rolled back, and
  /// unless it plainly spins it gets twice as long the next time. One in which a region begins is
  /// rolled back for the RTL.
  std::optional<tb::Ending> play(Turn& turn, tb::CoreId core) {
    const Cpu& cpu = process_.cpus[core];
    while (!turn.is_over() && turn.steps() < kTurn && !sleeps(core) && !process_.in_region) {
      heed(turn.run(kTurn - turn.steps()), core);
    }
    turn.finish_transaction();
    while (cpu.depth() > 0 && !turn.is_over() && !limit(now_ + turn.steps())) {
      const bool spins = turn.spins();
      if (turn.is_irrevocable()) {
        if (spins) return stuck(tb::Verdict::Livelock, cause_of_livelock(core));
      } else if (spins || process_.in_region) {
        turn.roll_back(0);
      } else if (turn.steps() > kTurn + patience_[core]) {
        patience_[core] *= 2;
        const bool retries = turn.self_aborts() > 0 && tries_[core].are_read;
        if (!retries) lull_ = {};
        turn.roll_back(0);
      }
      heed(turn.run(kTurn), core);
    }
    return std::nullopt;
  }

  void heed(Cpu::Need need, tb::CoreId core) {
    Cpu& cpu = process_.cpus[core];
    if (need == Cpu::Need::Sleep) --process_.wakes[core];
    if (need == Cpu::Need::Wake) ++process_.wakes[process_.core_to_wake(cpu)];
    if (need == Cpu::Need::Marker) process_.heed_markers(cpu);
  }

  [[nodiscard]] bool sleeps(tb::CoreId core) const { return process_.wakes[core] < 0; }
  [[nodiscard]] bool is_done() const { return process_.in_region || process_.board.has_stopped(); }

  [[nodiscard]] std::optional<tb::Ending> limit(tb::Cycle cycle) const {
    if (options_.interrupt && *options_.interrupt) {
      return tb::Ending{tb::Verdict::Interrupted, "stopped while fast-forwarding"};
    }
    if (cycle < options_.max_cycles) return std::nullopt;
    return stuck(tb::Verdict::Timeout,
                 "while fast-forwarding, a core has run as many instructions as --max-cycles");
  }

  /// After a round of so many cycles. It is one if all cores are as in an earlier round of the
  /// lull.
  std::optional<tb::Ending> find_livelock(tb::Cycle cycles) {
    if (!std::exchange(lull_.has_begun, true)) return std::nullopt;  // Most end at once.
    std::uint64_t digest = 0;
    std::uint64_t tries = 0;
    for (tb::CoreId core = 0; core < platform_.cores; ++core) {
      digest = mixed(digest, state_of(process_.cpus[core]));
      tries = mixed(tries, tries_[core].seen());
    }
    lull_.retrying = tries != 0 ? lull_.retrying + cycles : 0;
    if (lull_.states.sees(mixed(digest, tries))) {
      return stuck(tb::Verdict::Livelock, cause_of_livelock());
    }
    if (lull_.states_without_tries.sees(digest) && lull_.retrying > kLongestRetrying &&
        options_.max_cycles == tb::kNever) {
      return stuck(tb::Verdict::Livelock,
                   cause_of_livelock() + ", or give --max-cycles to allow for more tries");
    }
    return std::nullopt;
  }

  /// In the words of the RTL's watchdog. `serial` is a core whose transaction cannot be rolled
  /// back.
  [[nodiscard]] std::string cause_of_livelock(std::optional<tb::CoreId> serial = {}) const {
    std::vector<tb::CoreState> cores(platform_.cores);
    tb::Symptoms symptoms{.self_aborts = lull_.self_aborts};
    for (tb::CoreId core = 0; core < platform_.cores; ++core) {
      cores[core].response.depth = static_cast<std::uint8_t>(process_.cpus[core].depth());
      cores[core].serial = core == serial;
      symptoms.spins.push_back(!sleeps(core));
    }
    return tb::cause_of_hang(cores, symptoms);
  }

  [[nodiscard]] tb::Ending stuck(tb::Verdict verdict, std::string message) const {
    constexpr unsigned kCoresListed = 12;
    if (verdict != tb::Verdict::Timeout) message += ". It hangs while fast-forwarding";
    for (tb::CoreId core = 0; core < std::min(platform_.cores, kCoresListed); ++core) {
      message +=
          fmt::format("\n  {}: core {} {}", process_.place(process_.cpus[core].registers().pc),
                      core, sleeps(core) ? "sleeps" : "runs");
    }
    return {verdict, message};
  }

  Process& process_;
  const tb::Platform& platform_;
  const FastForward& options_;
  std::uint64_t& instructions_;
  std::vector<std::uint64_t> patience_;  ///< With each core's transaction that outlasts its turn.
  std::vector<Tries> tries_;
  tb::Cycle now_ = 0;
  std::uint64_t rounds_ = 0;
  Lull lull_;
};

}  // namespace

tb::Ending fast_forward(Process& process, const tb::Platform& platform, const FastForward& options,
                        std::uint64_t& instructions) {
  return Rounds(process, platform, options, instructions).run();
}

}  // namespace atomesh::sim::sparc
