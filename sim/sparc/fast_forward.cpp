#include "sim/sparc/fast_forward.hpp"

#include <algorithm>
#include <bit>

#include <fmt/core.h>

namespace atomesh::sim::sparc {
namespace {

constexpr std::uint64_t kTurn = 1024;
constexpr std::uint64_t kRoundsBetweenReports = 256;

/// One core's turn. It never ends inside a transaction, so there are no conflicts.
class Turn {
 public:
  Turn(Process& process, const tb::Platform& platform, tb::CoreId core, tb::Cycle start)
      : process_(process),
        platform_(platform),
        core_(core),
        cpu_(process.cpus[core]),
        start_(start) {}

  /// Runs up to `count` instructions more, and stops early at one that needs its surroundings.
  Cpu::Need run(std::uint64_t count) {
    for (const std::uint64_t last = steps_ + count; steps_ < last && !over_;) {
      ++steps_;
      const Cpu::Need need = cpu_.execute(process_.memory.word(cpu_.code_address()));
      if (need == Cpu::Need::Nothing) continue;
      if (need != Cpu::Need::Request) return need;
      serve(cpu_.request());
    }
    return Cpu::Need::Nothing;
  }

  /// From now on the turn ends with the transaction.
  void finish_transaction() { ends_at_commit_ = true; }

  void roll_back(unsigned depth) {
    for (; journal_.size() > levels_.at(depth).entries; journal_.pop_back()) {
      process_.memory.set_word(journal_.back().address, journal_.back().value);
    }
    levels_.resize(depth);
    cpu_.roll_back(depth);
    over_ = depth == 0;
  }

  [[nodiscard]] std::uint64_t steps() const { return steps_; }
  [[nodiscard]] bool is_over() const { return over_; }
  [[nodiscard]] bool is_irrevocable() const { return irrevocable_; }
  [[nodiscard]] bool has_changed_anything() const { return changed_; }

 private:
  struct Level {
    std::size_t entries;  ///< In the journal, at its `begin`.
    bool open;
  };

  void serve(const tb::Request& request) {
    if (request.op == tb::Op::Membar) return cpu_.complete(0);
    if (!tb::accesses_memory(request.op)) return control(request.op);
    if (request.uncached) return access_device(request);
    if (request.op == tb::Op::Load) return cpu_.complete(process_.memory.perform(request));

    Memory& memory = process_.memory;
    const Address first = request.address;
    const Address last = first + request.size - 1;
    const std::pair old{memory.word(first), memory.word(last)};
    const tb::Value value = memory.perform(request);
    if (old != std::pair{memory.word(first), memory.word(last)}) {
      changed_ = true;
      if (!levels_.empty())
        journal_.insert(journal_.end(), {{first, old.first}, {last, old.second}});
    }
    cpu_.complete(value);
  }

  void access_device(const tb::Request& request) {
    const Lanes lanes(request.address, request.size);
    const std::optional<Word> word =
        process_.board.serve({.core = core_,
                              .address = request.address / 4 * 4,
                              .writes = request.op == tb::Op::Store,
                              .word = lanes.into(0, static_cast<Word>(request.value)),
                              .lanes = lanes.mask,
                              .cycle = start_ + steps_});
    if (!word)
      throw Fault(fmt::format("a wild address: no device answers at {:#x}", request.address));
    irrevocable_ = !levels_.empty();
    changed_ = true;
    over_ = process_.board.has_stopped();
    cpu_.complete(lanes.from(*word));
  }

  /// Refuses what the RTL answers with an error.
  void control(tb::Op op) {
    const auto depth = static_cast<unsigned>(levels_.size());
    if (!platform_.transactional) throw Fault("this system has no transactions (--tm off)");
    if (tb::is_begin(op)) {
      if (depth == tb::kMaxDepth) throw Fault("transactions nest too deeply");
      levels_.push_back({journal_.size(), op == tb::Op::BeginOpen && platform_.open_nesting &&
                                              depth < platform_.nesting_levels});
    } else if ((op == tb::Op::End || op == tb::Op::Abort) == (depth == 0)) {
      throw Fault(fmt::format("{} is not allowed {} a transaction", name(op),
                              depth == 0 ? "outside" : "inside"));
    } else if (op == tb::Op::Abort) {
      if (irrevocable_) throw Fault("a transaction that has used a device cannot abort");
      return roll_back(std::min(depth, platform_.nesting_levels) - 1);
    } else if (op == tb::Op::End) {
      if (depth == 1 || levels_.back().open) journal_.resize(levels_.back().entries);
      levels_.pop_back();
      irrevocable_ = irrevocable_ && depth > 1;
      over_ = ends_at_commit_ && depth == 1;
    }
    cpu_.complete(0);
  }

  Process& process_;
  const tb::Platform& platform_;
  tb::CoreId core_;
  Cpu& cpu_;
  tb::Cycle start_;

  std::vector<tb::InitialWord>
      journal_;  ///< The words that the transaction has changed, as they were.
  std::vector<Level> levels_;
  std::uint64_t steps_ = 0;
  bool over_ = false;
  bool ends_at_commit_ = false;
  bool irrevocable_ = false;
  bool changed_ = false;
};

class Rounds {
 public:
  Rounds(Process& process, const tb::Platform& platform, const FastForward& options,
         std::uint64_t& instructions)
      : process_(process),
        platform_(platform),
        options_(options),
        instructions_(instructions),
        cores_(platform.cores) {}

  tb::Ending run() {
    std::optional<tb::Ending> ending;
    while (!ending) ending = round();
    process_.board.carry_time_over(now_);
    return *ending;
  }

 private:
  struct Core {
    std::int64_t wakes = 0;          ///< Less its sleeps. It sleeps while that is negative.
    std::uint64_t patience = kTurn;  ///< With a transaction that outlasts the turn.
  };

  std::optional<tb::Ending> round() {
    std::uint64_t longest = 0;
    for (tb::CoreId core = 0; core < cores_.size() && !is_done(); ++core) {
      if (cores_[core].wakes < 0) continue;
      Turn turn(process_, platform_, core, now_);
      std::optional<tb::Ending> ending;
      try {
        play(turn, core);
      } catch (const Fault& fault) {
        ending = {tb::Verdict::Wrong, process_.describe(core, fault)};
      }
      instructions_ += turn.steps();
      longest = std::max(longest, turn.steps());
      if (turn.has_changed_anything()) idle_rounds_ = 0;
      if (!ending && !is_done()) ending = limit(now_ + turn.steps());
      if (ending) return ending;
    }
    now_ += longest;
    if (is_done()) return tb::Ending{};
    if (longest == 0) return stuck(tb::Verdict::Deadlock, "every core sleeps");
    if (repeats()) return stuck(tb::Verdict::Livelock, "every core spins or sleeps");
    if (options_.progress && ++rounds_ % kRoundsBetweenReports == 0) {
      options_.progress(now_, instructions_);
    }
    return std::nullopt;
  }

  /// A transaction that goes on and on may be waiting for another core. It is then rolled back, and
  /// gets twice as long the next time.
  void play(Turn& turn, tb::CoreId core) {
    const Cpu& cpu = process_.cpus[core];
    Core& state = cores_[core];
    while (!turn.is_over() && turn.steps() < kTurn && state.wakes >= 0 && !at_region_) {
      heed(turn.run(kTurn - turn.steps()), core);
    }
    turn.finish_transaction();
    while (cpu.depth() > 0 && !turn.is_over() && !limit(now_ + turn.steps())) {
      if (turn.steps() > kTurn + state.patience && !turn.is_irrevocable()) {
        state.patience *= 2;
        return turn.roll_back(0);
      }
      heed(turn.run(kTurn), core);
    }
  }

  void heed(Cpu::Need need, tb::CoreId core) {
    if (need == Cpu::Need::Sleep) --cores_[core].wakes;
    if (need == Cpu::Need::Wake) ++cores_[process_.core_to_wake(process_.cpus[core])].wakes;
    if (need == Cpu::Need::RegionBegins) at_region_ = options_.until_region;
  }

  [[nodiscard]] bool is_done() const { return at_region_ || process_.board.has_stopped(); }

  [[nodiscard]] std::optional<tb::Ending> limit(tb::Cycle cycle) const {
    if (options_.interrupt && *options_.interrupt) {
      return tb::Ending{tb::Verdict::Interrupted, "stopped while fast-forwarding"};
    }
    if (cycle < options_.max_cycles) return std::nullopt;
    return stuck(tb::Verdict::Timeout, "a core has run as many instructions as --max-cycles");
  }

  /// Whether all cores are as in an earlier round, with no change of memory between: Brent's
  /// search.
  bool repeats() {
    std::uint64_t digest = 0;
    for (const Cpu& cpu : process_.cpus) digest = digest * 31 + cpu.registers().digest();
    if (idle_rounds_ > 0 && digest == landmark_) return true;
    if (std::has_single_bit(++idle_rounds_)) landmark_ = digest;
    return false;
  }

  [[nodiscard]] tb::Ending stuck(tb::Verdict verdict, std::string_view why) const {
    constexpr std::size_t kCoresListed = 12;
    std::string message = fmt::format("while fast-forwarding, {}", why);
    for (std::size_t core = 0; core < std::min(cores_.size(), kCoresListed); ++core) {
      message +=
          fmt::format("\n  {}: core {} {}", process_.place(process_.cpus[core].registers().pc),
                      core, cores_[core].wakes < 0 ? "sleeps" : "runs");
    }
    return {verdict, message};
  }

  Process& process_;
  const tb::Platform& platform_;
  const FastForward& options_;
  std::uint64_t& instructions_;
  std::vector<Core> cores_;
  tb::Cycle now_ = 0;
  std::uint64_t rounds_ = 0;
  std::uint64_t idle_rounds_ = 0;
  std::uint64_t landmark_ = 0;
  bool at_region_ = false;
};

}  // namespace

tb::Ending fast_forward(Process& process, const tb::Platform& platform, const FastForward& options,
                        std::uint64_t& instructions) {
  return Rounds(process, platform, options, instructions).run();
}

}  // namespace atomesh::sim::sparc
