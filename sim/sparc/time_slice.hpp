// One core's time slice while fast-forwarding. Its transactions roll back through an undo journal.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include <fmt/core.h>

#include "sim/sparc/guest_process.hpp"
#include "sim/sparc/repeat_detector.hpp"
#include "sim/sparc/stack_buffer.hpp"
#include "sw/runtime/include/atomesh/machine.h"

namespace atomesh::sim::sparc {

/// Whether this is a `rd` of ATOMESH_ASR_TRIES, into any register.
constexpr bool reads_tries(Word instruction) {
  return (instruction & 0xc1ffc000) == (0x81400000 | Word{ATOMESH_ASR_TRIES} << 14);
}

/// The retry count of a core's transaction, which survives a rollback.
struct Tries {
  std::uint64_t count = 0;
  bool are_read = false;

  /// The count, if the program has read it and so may depend on it.
  [[nodiscard]] std::uint64_t seen() const { return are_read ? count : 0; }
};

/// A slice never ends inside a transaction, so there are no conflicts.
class TimeSlice {
 public:
  TimeSlice(Process& process, const tb::Platform& platform, tb::CoreId core, Tries& tries,
            tb::Cycle start)
      : process_(process),
        platform_(platform),
        core_(core),
        cpu_(process.cpus[core]),
        buffer_(cpu_, platform),
        tries_(tries),
        start_(start) {}

  /// Runs up to `count` more instructions, and stops early at any need but a request.
  Cpu::Need run(std::uint64_t count) {
    for (const std::uint64_t last = steps_ + count; steps_ < last && !over_;) {
      ++steps_;
      const Word instruction = process_.memory.word(cpu_.code_address());
      if (reads_tries(instruction) && !levels_.empty()) tries_.are_read = true;
      const Cpu::Need need = cpu_.execute(instruction);
      if (need == Cpu::Need::Nothing) continue;
      if (need != Cpu::Need::Request) return need;
      serve(buffer_.request());
    }
    return Cpu::Need::Nothing;
  }

  /// Makes the slice end with the current transaction.
  void finish_transaction() { ends_at_commit_ = true; }

  void roll_back(unsigned depth) {
    for (; journal_.size() > levels_.at(depth).entries; journal_.pop_back()) {
      process_.memory.perform(journal_.back());
    }
    pending_changes_ = levels_[depth].pending_changes;
    levels_.resize(depth);
    ++tries_.count;
    buffer_.roll_back(depth);
    drain();
    // Until another core has run, only the retry count can make the next attempt differ.
    over_ = depth == 0 && (ends_at_commit_ || !tries_.are_read);
  }

  /// As roll_back(), but a best-effort transaction reports the cause instead of running again.
  void abort(unsigned depth, tb::Status cause) {
    roll_back(depth);
    if (cpu_.report_abort(cause) && depth == 0) tries_ = {};
  }

  /// Whether the core's state is the same as at an earlier call.
  bool spins() {
    return states_.repeats(
        mixed(mixed(mixed(state_of(cpu_), tries_.seen()), changes_), pending_changes_));
  }

  [[nodiscard]] std::uint64_t steps() const { return steps_; }
  [[nodiscard]] std::uint64_t self_aborts() const { return self_aborts_; }
  [[nodiscard]] bool is_over() const { return over_; }
  [[nodiscard]] bool is_irrevocable() const { return irrevocable_; }
  [[nodiscard]] bool has_changed_anything() const { return changes_ > 0; }

 private:
  struct Level {
    std::size_t entries;            ///< In the journal, at its `begin`.
    std::uint64_t pending_changes;  ///< Likewise.
    bool open;
  };

  void serve(const tb::Request& request) {
    if (request.uncached) return access_device(request);
    const bool needs_no_record = request.op == tb::Op::Load ||
                                 (request.op == tb::Op::Store && changes_ > 0 && levels_.empty());
    if (needs_no_record) return buffer_.complete(process_.memory.perform(request));
    if (request.op == tb::Op::Membar || request.op == tb::Op::Release) return cpu_.complete(0);
    if (!tb::accesses_memory(request.op)) return control(request.op);
    if (irrevocable_ || !overwrites_an_ancestor(request)) return buffer_.complete(write(request));
    if (!buffer_.may_hold()) {
      throw Fault(fmt::format(
          "error:open: an open transaction cannot write {:#x}, which an outer one has written",
          request.address));
    }
    ++pending_changes_;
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
    if (memory.perform(load) != old) ++(levels_.empty() ? changes_ : pending_changes_);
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

  /// The RTL checks whole lines; this checks only bytes.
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
    if (cpu_.is_best_effort()) return abort(0, tb::Status::AbortIo);
    const Lanes lanes(request.address, request.size);
    const std::optional<Word> word =
        process_.devices.serve({.core = core_,
                                .address = request.address / 4 * 4,
                                .writes = request.op == tb::Op::Store,
                                .word = lanes.into(0, static_cast<Word>(request.value)),
                                .lanes = lanes.mask,
                                .cycle = start_ + steps_});
    if (!word)
      throw Fault(fmt::format("an invalid address: no device responds at {:#x}", request.address));
    irrevocable_ = !levels_.empty();
    ++changes_;
    over_ = process_.devices.has_stopped();
    cpu_.complete(lanes.from(*word));
  }

  /// Throws Fault where the RTL would respond with an error.
  void control(tb::Op op) {
    const auto depth = static_cast<unsigned>(levels_.size());
    if (!platform_.transactional) throw Fault("this system has no transactions (--tm off)");
    if (tb::is_begin(op)) {
      if (depth == tb::kMaxDepth) throw Fault("transactions nest too deeply");
      if (depth > 0) process_.has_nested = true;
      levels_.push_back(
          {journal_.size(), pending_changes_,
           op == tb::Op::BeginOpen && platform_.open_nesting && depth < platform_.nesting_levels});
    } else if (op == tb::Op::Cancel) {
      return abort(0, tb::Status::AbortExplicit);
    } else if ((op == tb::Op::End || op == tb::Op::Abort) == (depth == 0)) {
      throw Fault(fmt::format("{} is not allowed {} a transaction", name(op),
                              depth == 0 ? "outside" : "inside"));
    } else if (op == tb::Op::Abort) {
      if (irrevocable_ && cpu_.request().value == ATOMESH_TRY_ABORT) return cpu_.complete(0);
      if (irrevocable_) {
        throw Fault("abort_transaction() cannot roll back a transaction that has done I/O");
      }
      ++self_aborts_;
      return abort(std::min(depth, platform_.nesting_levels) - 1, tb::Status::AbortExplicit);
    } else if (op == tb::Op::End) {
      if (depth == 1 || levels_.back().open) keep_changes(levels_.back());
      levels_.pop_back();
    }
    buffer_.complete(0);
    drain();
    if (op == tb::Op::End && depth == 1) commit();
  }

  void keep_changes(const Level& level) {
    journal_.resize(level.entries);
    changes_ += pending_changes_ - level.pending_changes;
    pending_changes_ = level.pending_changes;
  }

  void commit() {
    tries_ = {};
    irrevocable_ = false;
    over_ = ends_at_commit_;
    const bool was_in_region = process_.in_region;
    process_.apply_markers(cpu_);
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
  Tries& tries_;
  tb::Cycle start_;

  std::vector<tb::Request> journal_;  ///< Stores that would undo the transaction.
  /// Indices into `journal_`. Some are outdated: see first_write().
  std::unordered_map<Address, std::size_t> first_writes_;
  std::vector<Level> levels_;
  RepeatDetector states_;
  std::uint64_t steps_ = 0;
  std::uint64_t self_aborts_ = 0;
  std::uint64_t changes_ = 0;          ///< To memory and devices.
  std::uint64_t pending_changes_ = 0;  ///< Those that a rollback would undo.
  bool over_ = false;
  bool ends_at_commit_ = false;
  bool irrevocable_ = false;
};

}  // namespace atomesh::sim::sparc
