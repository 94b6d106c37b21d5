#include "sim/sparc/fast_forward.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <unordered_map>

#include <fmt/core.h>

#include "sim/sparc/stack_buffer.hpp"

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
        buffer_(cpu_, platform),
        start_(start) {}

  /// Runs up to `count` instructions more, and stops early at one that needs its surroundings.
  Cpu::Need run(std::uint64_t count) {
    for (const std::uint64_t last = steps_ + count; steps_ < last && !over_;) {
      ++steps_;
      const Cpu::Need need = cpu_.execute(process_.memory.word(cpu_.code_address()));
      if (need == Cpu::Need::Nothing) continue;
      if (need != Cpu::Need::Request) return need;
      serve(buffer_.request());
    }
    return Cpu::Need::Nothing;
  }

  /// From now on the turn ends with the transaction.
  void finish_transaction() { ends_at_commit_ = true; }

  void roll_back(unsigned depth) {
    for (; journal_.size() > levels_.at(depth).entries; journal_.pop_back()) {
      process_.memory.perform(journal_.back());
    }
    levels_.resize(depth);
    buffer_.roll_back(depth);
    drain();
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
    if (request.uncached) return access_device(request);
    const bool needs_no_record =
        request.op == tb::Op::Load || (request.op == tb::Op::Store && changed_ && levels_.empty());
    if (needs_no_record) return buffer_.complete(process_.memory.perform(request));
    if (request.op == tb::Op::Membar) return cpu_.complete(0);
    if (!tb::accesses_memory(request.op)) return control(request.op);
    if (irrevocable_ || !overwrites_an_ancestor(request)) return buffer_.complete(write(request));
    if (!buffer_.may_hold()) {
      throw Fault(fmt::format(
          "error:open: an open transaction cannot write {:#x}, which an outer one has written",
          request.address));
    }
    buffer_.complete(process_.memory.perform(buffer_.hold()));
  }

  void drain() {
    while (const auto store = buffer_.take_store()) write(*store);
  }

  tb::Value write(const tb::Request& request) {
    Memory& memory = process_.memory;
    const tb::Request load{.address = request.address, .size = request.size};
    const tb::Value old = memory.perform(load);
    memory.perform(request);
    changed_ = changed_ || memory.perform(load) != old;
    if (levels_.empty()) return old;

    for (unsigned byte = 0; platform_.open_nesting && byte < request.size; ++byte) {
      const Address address = request.address + byte;
      if (!first_write(address)) first_writes_[address] = journal_.size();
    }
    journal_.push_back({tb::Op::Store, request.address, request.size, old});
    return old;
  }

  /// The journal's first entry with this byte.
  [[nodiscard]] std::optional<std::size_t> first_write(Address address) const {
    const auto first = first_writes_.find(address);
    if (first == first_writes_.end() || first->second >= journal_.size()) return std::nullopt;
    const tb::Request& entry = journal_[first->second];
    return address - entry.address < entry.size ? std::optional(first->second) : std::nullopt;
  }

  /// Where the RTL has lines, this has only bytes.
  [[nodiscard]] bool overwrites_an_ancestor(const tb::Request& request) const {
    if (!platform_.open_nesting) return false;
    const auto child = std::find_if(levels_.rbegin(), levels_.rend(), std::mem_fn(&Level::open));
    for (unsigned byte = 0; child != levels_.rend() && byte < request.size; ++byte) {
      if (first_write(request.address + byte).value_or(child->entries) < child->entries)
        return true;
    }
    return false;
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
      if (irrevocable_) {
        throw Fault("abort_transaction() cannot roll back a transaction that has done I/O");
      }
      return roll_back(std::min(depth, platform_.nesting_levels) - 1);
    } else if (op == tb::Op::End) {
      if (depth == 1 || levels_.back().open) journal_.resize(levels_.back().entries);
      levels_.pop_back();
    }
    buffer_.complete(0);
    drain();
    if (op == tb::Op::End && depth == 1) commit();
  }

  void commit() {
    irrevocable_ = false;
    over_ = ends_at_commit_;
    const bool was_in_region = process_.in_region;
    process_.heed_markers(cpu_);
    if (was_in_region && !process_.in_region) {
      throw Fault(
          "a region of interest lies inside a transaction that had done I/O, and so could not be "
          "moved to the RTL; call atomesh_roi_begin() before the transaction");
    }
  }

  Process& process_;
  const tb::Platform& platform_;
  tb::CoreId core_;
  Cpu& cpu_;
  StackBuffer buffer_;
  tb::Cycle start_;

  std::vector<tb::Request> journal_;  ///< The stores that would undo the transaction's.
  std::unordered_map<Address, std::size_t>
      first_writes_;  ///< Some are outdated: see first_write().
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
        patience_(platform.cores, kTurn) {}

  tb::Ending run() {
    std::optional<tb::Ending> ending;
    while (!ending) ending = round();
    process_.board.stop_clock(now_);
    process_.rouse();
    return *ending;
  }

 private:
  std::optional<tb::Ending> round() {
    std::uint64_t longest = 0;
    for (tb::CoreId core = 0; core < platform_.cores && !is_done(); ++core) {
      if (sleeps(core)) continue;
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
  /// gets twice as long the next time. One in which a region begins is rolled back for the RTL.
  void play(Turn& turn, tb::CoreId core) {
    const Cpu& cpu = process_.cpus[core];
    while (!turn.is_over() && turn.steps() < kTurn && !sleeps(core) && !process_.in_region) {
      heed(turn.run(kTurn - turn.steps()), core);
    }
    turn.finish_transaction();
    while (cpu.depth() > 0 && !turn.is_over() && !limit(now_ + turn.steps())) {
      if (process_.in_region && !turn.is_irrevocable()) return turn.roll_back(0);
      if (turn.steps() > kTurn + patience_[core] && !turn.is_irrevocable()) {
        patience_[core] *= 2;
        return turn.roll_back(0);
      }
      heed(turn.run(kTurn), core);
    }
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
    constexpr unsigned kCoresListed = 12;
    std::string message = fmt::format("while fast-forwarding, {}", why);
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
  tb::Cycle now_ = 0;
  std::uint64_t rounds_ = 0;
  std::uint64_t idle_rounds_ = 0;
  std::uint64_t landmark_ = 0;
};

}  // namespace

tb::Ending fast_forward(Process& process, const tb::Platform& platform, const FastForward& options,
                        std::uint64_t& instructions) {
  return Rounds(process, platform, options, instructions).run();
}

}  // namespace atomesh::sim::sparc
