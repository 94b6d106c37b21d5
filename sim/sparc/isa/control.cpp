// Windows, traps, the state registers, and transactions.
#include <algorithm>

#include <fmt/core.h>

#include "sim/sparc/isa/cpu.hpp"
#include "sw/runtime/include/atomesh/machine.h"

namespace atomesh::sim::sparc {
namespace {

constexpr Word kWindowOverflow = 5;
constexpr Word kWindowUnderflow = 6;

/// The PSR's implementation and version: a LEON3's.
constexpr Word kIdentity = 0xf3000000;

constexpr Word kModeBits = Registers::kTrapsEnabled | Registers::kWasSupervisor |
                           Registers::kSupervisor | Registers::kInterruptLevel |
                           Registers::kFloatEnabled;

}  // namespace

void Cpu::change_window(Word instruction, bool saves, Word sum) {
  const unsigned window = (r_.cwp + (saves ? kWindows - 1 : 1)) % kWindows;
  if (bits(r_.wim, window, window) != 0) return trap(saves ? kWindowOverflow : kWindowUnderflow);

  const unsigned target = bits(instruction, 29, 25);
  if (target == Registers::kStackPointer) {
    move_stack_pointer(instruction, sum);
  } else if (!saves && (r_.mode & Registers::kTrapsEnabled) != 0) {
    highest_sp_ = std::max(highest_sp_, r_.r[Registers::kFramePointer]);
  }
  r_.switch_window(window);
  set(target, sum);
  if (observer_) observer_->window_changed(*this, saves);
  advance();
}

// All that a thread keeps on its stack lies above %sp, the windows that traps spill too. A `mov`
// may change to another stack.
void Cpu::move_stack_pointer(Word instruction, Address to) {
  const Span& stack = bounds_.stack;
  const auto is_inside = [&](Address sp) { return stack.holds(sp) || stack.holds(sp - 1); };
  const bool is_move = bits(instruction, 18, 14) == 0;
  if (!is_move && !is_inside(to) && is_inside(r_.r[Registers::kStackPointer])) {
    throw Fault(
        fmt::format("the stack overflows its {} bytes (--stack-size, or pthread_attr_setstacksize; "
                    "a thread that shares a core may get less, so give more --cores)",
                    stack.size()));
  }
  highest_sp_ = std::max(highest_sp_, to);
}

void Cpu::trap(Word type) {
  if ((r_.mode & Registers::kTrapsEnabled) == 0) {
    throw Fault(fmt::format("trap {:#x}, while traps are disabled", type));
  }
  const bool was_supervisor = (r_.mode & Registers::kSupervisor) != 0;
  r_.mode &= ~(Registers::kTrapsEnabled | Registers::kWasSupervisor);
  r_.mode |= Registers::kSupervisor | (was_supervisor ? Registers::kWasSupervisor : 0);
  r_.switch_window((r_.cwp + kWindows - 1) % kWindows);
  r_.r[Registers::kLocals + 1] = last_trap_ = last_jump_ = r_.pc;
  r_.r[Registers::kLocals + 2] = r_.npc;
  r_.tbr = (r_.tbr & ~Word{0xfff}) | type << 4;
  r_.pc = r_.tbr;
  r_.npc = r_.tbr + 4;
}

void Cpu::return_from_trap(Word instruction, Address target) {
  require_supervisor(instruction);
  const unsigned window = (r_.cwp + 1) % kWindows;
  if ((r_.mode & Registers::kTrapsEnabled) != 0 || bits(r_.wim, window, window) != 0 ||
      target % 4 != 0) {
    throw Fault("rett needs disabled traps, a valid window and an aligned address");
  }
  if ((r_.mode & Registers::kWasSupervisor) == 0) r_.mode &= ~Registers::kSupervisor;
  r_.mode |= Registers::kTrapsEnabled;
  r_.switch_window(window);
  advance(target);
}

std::optional<Address> Cpu::trapped_at() const {
  if ((r_.mode & Registers::kTrapsEnabled) != 0 || last_trap_ == 0) return std::nullopt;
  return last_trap_;
}

Word Cpu::read_state(Word instruction) {
  constexpr Word kStoreBarrier = 15;  // Stores are in order anyway.
  if (const Word which = bits(instruction, 20, 19); which != 0) {
    require_supervisor(instruction);
    if (which == 1) return kIdentity | r_.icc << 20 | r_.mode | r_.cwp;
    return which == 2 ? r_.wim : r_.tbr;
  }
  switch (bits(instruction, 18, 14)) {
    case 0:
    case kStoreBarrier: return r_.y;
    case ATOMESH_ASR_HAS_TM: depends_on_tm_ = true; return has_tm_ ? 1 : 0;
    case ATOMESH_ASR_STACK_START: return bounds_.stack.start;
    case ATOMESH_ASR_STACK_END: return bounds_.stack.end;
    case ATOMESH_ASR_TRANSACTION: return depth_;
    case ATOMESH_ASR_TRIES: return tries_;
    default: fault_on_instruction(instruction);
  }
}

void Cpu::write_state(Word instruction, Word value) {
  require_supervisor(instruction);
  switch (bits(instruction, 20, 19)) {
    case 1:
      if (bits(value, 4, 0) >= kWindows) fault_on_instruction(instruction);
      r_.icc = bits(value, 23, 20);
      r_.mode = value & kModeBits;
      r_.switch_window(bits(value, 4, 0));
      break;
    case 2: r_.wim = bits(value, kWindows - 1, 0); break;
    default: r_.tbr = (value & ~Word{0xfff}) | bits(r_.tbr, 11, 0);
  }
}

Cpu::Need Cpu::write_ancillary(Word instruction, Word value) {
  using tb::Op;
  Need need = Need::Nothing;
  switch (bits(instruction, 29, 25)) {
    case 0: r_.y = value; break;
    case ATOMESH_ASR_SLEEP: need = Need::Sleep; break;
    case ATOMESH_ASR_PAUSE: need = depth_ == 0 ? Need::Pause : Need::Nothing; break;
    case ATOMESH_ASR_WAKE: need = Need::Wake; break;
    case ATOMESH_ASR_STACK_START: bounds_.stack.start = value; break;
    case ATOMESH_ASR_STACK_END: bounds_.stack.end = value; break;
    case ATOMESH_ASR_UNSTARTED: unstarted_threads_ += value; break;
    case ATOMESH_ASR_DISPLACED: displaced_threads_ = value; break;
    case ATOMESH_ASR_REGION:
      ++(value != 0 ? r_.markers.begins : r_.markers.ends);
      need = Need::Marker;
      break;
    case ATOMESH_ASR_RELEASE: return release(value);
    case ATOMESH_ASR_LOG_ADDRESS: return ask(Op::LogAddress, value);
    case ATOMESH_ASR_LOG_SIZE: return ask(Op::LogSize, value);
    case ATOMESH_ASR_TRANSACTION: return control_transaction(instruction, value);
    default: fault_on_instruction(instruction);
  }
  operand_ = value;
  advance();
  return need;
}

// A best-effort transaction keeps its lines. It may be an elided critical section, whose code
// counts on a lock, and the line may hold that lock.
Cpu::Need Cpu::release(Address address) {
  if (depth_ == 0 || best_effort_[depth_ - 1]) {
    advance();
    return Need::Nothing;
  }
  request_ = {.op = tb::Op::Release, .address = address};
  sink_ = Sink::None;
  return Need::Request;
}

Cpu::Need Cpu::ask(tb::Op op, Word value) {
  request_ = {.op = op, .value = value};
  sink_ = Sink::None;
  depends_on_tm_ = true;
  return Need::Request;
}

Cpu::Need Cpu::control_transaction(Word instruction, Word value) {
  using tb::Op;
  if (value == ATOMESH_END) return ask(Op::End, value);
  if (value == ATOMESH_ABORT || value == ATOMESH_TRY_ABORT) return ask(Op::Abort, value);
  if (bits(value, ATOMESH_CODE_SHIFT - 1, 0) == ATOMESH_CANCEL) {
    if (is_best_effort()) return ask(Op::Cancel, value);
    throw Fault("cancel_transaction() is outside a transaction that try_transaction() has begun");
  }
  if (value == ATOMESH_BEGIN_BEST_EFFORT) {
    if (!has_tm_) return skip_begin(ATOMESH_CAUSE_NO_HARDWARE);
    // Its parent may be irrevocable, or be rolled back with it and then repeat it for ever.
    if (depth_ > 0 && !is_best_effort()) return skip_begin(ATOMESH_CAUSE_NESTED);
  } else if (value != ATOMESH_BEGIN && value != ATOMESH_BEGIN_OPEN) {
    fault_on_instruction(instruction);
  }
  if (checkpoints_.size() == depth_) checkpoints_.emplace_back();
  checkpoints_[depth_] = r_;
  best_effort_[depth_] = value == ATOMESH_BEGIN_BEST_EFFORT;
  if (observer_) observer_->beginning(*this);
  return ask(value == ATOMESH_BEGIN_OPEN ? Op::BeginOpen : Op::Begin, value);
}

Cpu::Need Cpu::skip_begin(Word status) {
  depends_on_tm_ = true;
  set(1, status);
  advance();
  return Need::Nothing;
}

bool Cpu::report_abort(tb::Status cause) {
  static_assert(static_cast<Word>(tb::Status::AbortIo) == ATOMESH_CAUSE_IO);
  if (!best_effort_[depth_]) return false;
  const bool has_code = cause == tb::Status::AbortExplicit && request_.op == tb::Op::Cancel;
  const auto code = static_cast<Word>(has_code ? request_.value - ATOMESH_CANCEL : 0);
  skip_begin(code | static_cast<Word>(cause));
  if (depth_ == 0) tries_ = 0;
  return true;
}

void Cpu::roll_back(unsigned depth) {
  r_ = checkpoints_.at(depth);
  depth_ = depth;
  ++tries_;
  if (observer_) observer_->rolled_back(*this);
}

void Cpu::require_supervisor(Word instruction) const {
  if ((r_.mode & Registers::kSupervisor) != 0) return;
  throw Fault(fmt::format("privileged instruction {:#010x} in user mode", instruction));
}

}  // namespace atomesh::sim::sparc
