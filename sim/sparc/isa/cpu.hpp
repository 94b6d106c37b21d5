// A SPARC V8 processor with shadow registers, one instruction at a time. It has no memory: an
// instruction that needs the core port leaves a request, and the response finishes it.
#pragma once

#include <bitset>
#include <optional>
#include <utility>
#include <vector>

#include "sim/sparc/isa/alu.hpp"
#include "sim/sparc/isa/registers.hpp"

namespace atomesh::sim::sparc {

class Cpu {
 public:
  /// What an instruction needs from the code that runs the processor.
  enum class Need : std::uint8_t { Nothing, Request, Sleep, Wake, Pause, Marker };

  /// Follows a processor for a profiler, and cannot change it.
  class Observer {
   public:
    virtual ~Observer() = default;

    /// A `save` or a `restore` has changed the window. The PC is still at that instruction.
    virtual void window_changed(const Cpu& cpu, bool saves) = 0;
    /// Cpu::depth() is that outside the level which begins, or which has been rolled back.
    virtual void beginning(const Cpu& cpu) = 0;
    virtual void rolled_back(const Cpu& cpu) = 0;
  };

  Cpu(const Registers& registers, const Bounds& bounds, bool has_tm = true)
      : r_(registers), bounds_(bounds), has_tm_(has_tm) {}

  [[nodiscard]] const Registers& registers() const { return r_; }
  [[nodiscard]] const Bounds& bounds() const { return bounds_; }

  void report_to(Observer& observer) { observer_ = &observer; }
  void stop_reporting() { observer_ = nullptr; }

  /// The address of the next instruction. Throws Fault unless that is code.
  [[nodiscard]] Address code_address() const {
    if (!bounds_.code.holds(r_.pc)) fault_on_jump();
    return r_.pc;
  }

  /// Window overflow and underflow, and `ta`, go through the program's trap table. Every other trap
  /// is a Fault.
  Need execute(Word instruction);

  [[nodiscard]] const tb::Request& request() const { return request_; }
  /// For Need::Wake.
  [[nodiscard]] Word core_to_wake() const { return operand_; }
  /// For Need::Pause.
  [[nodiscard]] Word pause_cycles() const { return operand_; }

  /// Finishes the instruction whose request got the response `ok`.
  void complete(tb::Value value);

  /// Goes back to the `begin` that was issued at this depth, with every register as it was there.
  void roll_back(unsigned depth);

  /// Call this after roll_back(). If that `begin` is a best-effort one, the processor does not
  /// repeat it, but continues after it with the cause. Returns whether it is.
  bool report_abort(tb::Status cause);

  [[nodiscard]] unsigned depth() const { return depth_; }

  /// Whether the outermost transaction is best-effort, and so must not become irrevocable.
  [[nodiscard]] bool is_best_effort() const { return depth_ > 0 && best_effort_[0]; }

  Markers take_markers() { return std::exchange(r_.markers, {}); }

  /// The highest that %sp has been set to since the last call, outside the handlers of traps.
  Address take_highest_sp() { return std::exchange(highest_sp_, 0); }

  // What the C runtime has reported about its threads: machine.h has the registers.
  [[nodiscard]] Word unstarted_threads() const { return unstarted_threads_; }
  [[nodiscard]] Word displaced_threads() const { return displaced_threads_; }

  /// The log that the program has set up, to be passed to the cache after fast-forwarding.
  [[nodiscard]] const std::optional<Word>& log_address() const { return log_address_; }
  [[nodiscard]] const std::optional<Word>& log_size() const { return log_size_; }

  /// Inside a trap's handler, the instruction that took the trap.
  [[nodiscard]] std::optional<Address> trapped_at() const;

  /// Whether both would do the same from here on. Neither may be in a transaction.
  [[nodiscard]] bool is_in_state_of(const Cpu& other) const {
    return r_.pc == other.r_.pc && r_ == other.r_ && bounds_.stack == other.bounds_.stack &&
           unstarted_threads_ == other.unstarted_threads_;
  }

  /// Whether it has begun a transaction, set up a log, or asked if the system has transactions.
  [[nodiscard]] bool depends_on_tm() const { return depends_on_tm_; }

  /// For checkpoint.cpp: the state between two instructions, outside any transaction.
  template <typename Archive>
  void serialize(Archive& archive) {
    archive(r_, bounds_.stack.start, bounds_.stack.end, last_jump_, last_trap_, highest_sp_,
            unstarted_threads_, displaced_threads_, tries_, log_address_, log_size_,
            depends_on_tm_);
  }

 private:
  enum class Sink : std::uint8_t { None, Unsigned, Signed, Pair, Float, FloatPair, Fsr };

  [[nodiscard]] Word first(Word instruction) const { return r_.r[bits(instruction, 18, 14)]; }
  [[nodiscard]] Word second(Word instruction) const {
    return bits(instruction, 13, 13) != 0 ? sign_extended(instruction, 13) : r_.r[instruction % 32];
  }
  void set(unsigned index, Word value) {
    r_.r[index] = value;
    r_.r[0] = 0;
  }
  /// The delay slot comes next, and then `target`.
  void advance(Address target) { r_.pc = std::exchange(r_.npc, target); }
  void advance() { advance(r_.npc + 4); }

  // cpu.cpp
  void branch(Word instruction, bool taken);
  [[nodiscard]] Sum arithmetic(Word instruction, Word a, Word b);
  Need other(Word instruction, Word a, Word b);
  void step_multiply(unsigned target, Word a, Word b);
  void require_fpu(Word instruction) const;
  [[noreturn]] void fault_on_jump() const;
  [[noreturn]] static void fault_on_instruction(Word instruction);

  // control.cpp
  void change_window(Word instruction, bool saves, Word sum);
  void move_stack_pointer(Word instruction, Address to);
  void trap(Word type);
  void return_from_trap(Word instruction, Address target);
  [[nodiscard]] Word read_state(Word instruction);
  void write_state(Word instruction, Word value);
  Need write_ancillary(Word instruction, Word value);
  Need control_transaction(Word instruction, Word value);
  Need release(Address address);
  Need ask(tb::Op op, Word value);
  Need skip_begin(Word status);
  void require_supervisor(Word instruction) const;

  // access.cpp
  void access(Word instruction);
  void access_integer(Word instruction, Address address);
  void access_float(Word instruction, Address address);
  void issue(const tb::Request& request, Sink sink);

  Registers r_;
  Bounds bounds_;
  bool has_tm_;
  bool depends_on_tm_ = false;
  Observer* observer_ = nullptr;

  tb::Request request_;
  Sink sink_ = Sink::None;  ///< Where the response goes, with `target_`.
  unsigned target_ = 0;
  Word operand_ = 0;
  Address last_jump_ = 0;
  Address last_trap_ = 0;
  Address highest_sp_ = 0;
  Word unstarted_threads_ = 0;
  Word displaced_threads_ = 0;

  std::vector<Registers> checkpoints_;          ///< By depth.
  std::bitset<tb::kMaxDepth + 1> best_effort_;  ///< Likewise.
  unsigned depth_ = 0;
  Word tries_ = 0;
  std::optional<Word> log_address_;
  std::optional<Word> log_size_;
};

}  // namespace atomesh::sim::sparc
