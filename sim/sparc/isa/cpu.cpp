// Decoding, branches and arithmetic. The opcodes are those of the SPARC V8 manual's appendix F.
#include "sim/sparc/isa/cpu.hpp"

#include <fmt/core.h>

#include "sim/sparc/isa/fpu.hpp"

namespace atomesh::sim::sparc {

Cpu::Need Cpu::execute(Word instruction) {
  const unsigned target = bits(instruction, 29, 25);
  switch (instruction >> 30) {
    case 0:
      switch (bits(instruction, 24, 22)) {
        case 2: branch(instruction, holds(target % 16, r_.icc)); break;
        case 4:  // sethi
          set(target, instruction << 10);
          advance();
          break;
        case 6:
          require_fpu(instruction);
          branch(instruction, float_holds(target % 16, r_.fpu.fsr));
          break;
        default: fault_on_instruction(instruction);
      }
      return Need::Nothing;
    case 1:  // call
      r_.r[Registers::kLink] = last_jump_ = r_.pc;
      advance(r_.pc + (instruction << 2));
      return Need::Nothing;
    case 2: {
      const Word a = first(instruction);
      const Word b = second(instruction);
      if (bits(instruction, 24, 24) != 0) return other(instruction, a, b);
      const Sum sum = arithmetic(instruction, a, b);
      if (bits(instruction, 23, 23) != 0) r_.icc = sum.icc();
      if (target == Registers::kStackPointer) move_stack_pointer(instruction, sum.value);
      set(target, sum.value);
      advance();
      return Need::Nothing;
    }
    default: access(instruction); return Need::Request;
  }
}

void Cpu::branch(Word instruction, bool taken) {
  constexpr Word kAlways = 8;
  if (taken) last_jump_ = r_.pc;
  advance(taken ? r_.pc + (sign_extended(instruction, 22) << 2) : r_.npc + 4);
  const bool annuls = bits(instruction, 29, 29) != 0;
  if (annuls && (!taken || bits(instruction, 28, 25) == kAlways)) advance();
}

Sum Cpu::arithmetic(Word instruction, Word a, Word b) {
  const auto product = [&](std::uint64_t wide) {
    r_.y = static_cast<Word>(wide >> 32);
    return Sum{static_cast<Word>(wide)};
  };
  const auto extended = [](Word word) {
    return static_cast<std::uint64_t>(static_cast<std::int32_t>(word));
  };
  switch (bits(instruction, 22, 19)) {
    case 0x0: return add(a, b);
    case 0x1: return {a & b};
    case 0x2: return {a | b};
    case 0x3: return {a ^ b};
    case 0x4: return subtract(a, b);
    case 0x5: return {a & ~b};
    case 0x6: return {a | ~b};
    case 0x7: return {a ^ ~b};
    case 0x8: return add(a, b, r_.icc & Registers::kCarry);
    case 0xa: return product(std::uint64_t{a} * b);
    case 0xb: return product(extended(a) * extended(b));
    case 0xc: return subtract(a, b, r_.icc & Registers::kCarry);
    case 0xe: return divide(r_.y, a, b, /*is_signed=*/false);
    case 0xf: return divide(r_.y, a, b, /*is_signed=*/true);
    default: fault_on_instruction(instruction);
  }
}

Cpu::Need Cpu::other(Word instruction, Word a, Word b) {
  const unsigned target = bits(instruction, 29, 25);
  const Word op3 = bits(instruction, 24, 19);
  switch (op3) {
    case 0x20:    // taddcc
    case 0x21:    // tsubcc
    case 0x22:    // taddcctv
    case 0x23: {  // tsubcctv
      const Sum sum = tagged(op3 % 2 == 0 ? add(a, b) : subtract(a, b), a, b);
      if (op3 >= 0x22 && (sum.flags & Registers::kOverflow) != 0) throw Fault("tag overflow");
      r_.icc = sum.icc();
      set(target, sum.value);
      break;
    }
    case 0x24: step_multiply(target, a, b); break;
    case 0x25: set(target, a << b % 32); break;
    case 0x26: set(target, a >> b % 32); break;
    case 0x27: set(target, static_cast<Word>(static_cast<std::int32_t>(a) >> b % 32)); break;
    case 0x28:
    case 0x29:
    case 0x2a:
    case 0x2b: set(target, read_state(instruction)); break;
    case 0x30: return write_ancillary(instruction, a ^ b);
    case 0x31:
    case 0x32:
    case 0x33: write_state(instruction, a ^ b); break;
    case 0x34:
    case 0x35:
      require_fpu(instruction);
      operate(r_.fpu, instruction);
      break;
    case 0x38:  // jmpl
      if ((a + b) % 4 != 0)
        throw Fault(fmt::format("a jump to {:#x}, which is not aligned", a + b));
      set(target, last_jump_ = r_.pc);
      advance(a + b);
      return Need::Nothing;
    case 0x39: return_from_trap(instruction, a + b); return Need::Nothing;
    case 0x3a:  // ticc
      if (!holds(target % 16, r_.icc)) break;
      trap(0x80 + (a + b) % 0x80);
      return Need::Nothing;
    case 0x3b: break;  // flush: code never changes
    case 0x3c:
    case 0x3d: change_window(instruction, op3 == 0x3c, a + b); return Need::Nothing;
    default: fault_on_instruction(instruction);
  }
  advance();
  return Need::Nothing;
}

void Cpu::step_multiply(unsigned target, Word a, Word b) {
  const Word sign = bits(r_.icc, 3, 3) ^ bits(r_.icc, 1, 1);
  const Sum sum = add(sign << 31 | a >> 1, r_.y % 2 != 0 ? b : 0);
  r_.y = a << 31 | r_.y >> 1;
  r_.icc = sum.icc();
  set(target, sum.value);
}

void Cpu::require_fpu(Word instruction) const {
  if ((r_.mode & Registers::kFloatEnabled) != 0) return;
  throw Fault(fmt::format(
      "instruction {:#010x} needs the floating-point unit, which the PSR disables", instruction));
}

void Cpu::fault_on_jump() const {
  throw Fault(fmt::format(
      "an invalid address: there is no code here; the last jump was at pc {:#x}", last_jump_));
}

void Cpu::fault_on_instruction(Word instruction) {
  throw Fault(fmt::format("illegal instruction {:#010x}", instruction));
}

}  // namespace atomesh::sim::sparc
