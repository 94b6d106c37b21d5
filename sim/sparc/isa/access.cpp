// Loads, stores and atomics: from an instruction to a request, and from the response to a register.
#include <fmt/core.h>

#include "sim/sparc/isa/cpu.hpp"
#include "sim/sparc/isa/fpu.hpp"
#include "sw/runtime/include/atomesh/machine.h"

namespace atomesh::sim::sparc {

using tb::Op;

void Cpu::access(Word instruction) {
  constexpr Word kCasa = 0x3c;
  // GCC's fence for a LEON3, `stb %g0, [%sp - 1]`, counts on a write buffer of one entry.
  constexpr Word kFence = 0xc02bbfff;
  if (instruction == kFence) {
    request_ = {.op = Op::Membar};
    sink_ = Sink::None;
    return;
  }

  const Word op3 = bits(instruction, 24, 19);
  target_ = bits(instruction, 29, 25);

  // An alternate space must be that of data: the user's, the supervisor's, or V9's primary.
  if (bits(op3, 4, 4) != 0) {
    const Word space = bits(instruction, 13, 5);
    if ((op3 > 0x1f && op3 != kCasa) || (space != 0x0a && space != 0x0b && space != 0x80)) {
      fault_on_instruction(instruction);
    }
  }
  if (op3 < 0x20) return access_integer(instruction, first(instruction) + second(instruction));
  if (op3 != kCasa) return access_float(instruction, first(instruction) + second(instruction));
  issue({.op = Op::Cas,
         .address = first(instruction),
         .value = r_.r[target_],
         .expected = second(instruction)},
        Sink::Unsigned);
}

void Cpu::access_integer(Word instruction, Address address) {
  constexpr std::array<std::uint8_t, 4> kSizes{4, 1, 2, 8};
  const std::uint8_t size = kSizes[bits(instruction, 20, 19)];
  const Word value = r_.r[target_];
  switch (bits(instruction, 22, 19)) {
    case 0x0:
    case 0x1:
    case 0x2: return issue({Op::Load, address, size}, Sink::Unsigned);
    case 0x9:
    case 0xa: return issue({Op::Load, address, size}, Sink::Signed);
    case 0x4:
    case 0x5:
    case 0x6: return issue({Op::Store, address, size, bits(value, 8U * size - 1, 0)}, Sink::None);
    case 0x3:
      if (target_ % 2 != 0) break;
      return issue({Op::Load, address, size}, Sink::Pair);
    case 0x7:
      if (target_ % 2 != 0) break;
      return issue({Op::Store, address, size, tb::Value{value} << 32 | r_.r[target_ + 1]},
                   Sink::None);
    case 0xd: return issue({Op::Ldstub, address, 1}, Sink::Unsigned);
    case 0xf: return issue({Op::Swap, address, 4, value}, Sink::Unsigned);
    default: break;
  }
  fault_on_instruction(instruction);
}

void Cpu::access_float(Word instruction, Address address) {
  require_fpu(instruction);
  const FloatRegisters& fpu = r_.fpu;
  switch (bits(instruction, 22, 19)) {
    case 0x0: return issue({Op::Load, address}, Sink::Float);
    case 0x1: return issue({Op::Load, address}, Sink::Fsr);
    case 0x4: return issue({Op::Store, address, 4, fpu.f[target_]}, Sink::None);
    case 0x5: return issue({Op::Store, address, 4, fpu.fsr}, Sink::None);
    case 0x3:
      if (target_ % 2 != 0) break;
      return issue({Op::Load, address, 8}, Sink::FloatPair);
    case 0x7:
      if (target_ % 2 != 0) break;
      return issue({Op::Store, address, 8, fpu.pair(target_)}, Sink::None);
    default: break;
  }
  fault_on_instruction(instruction);
}

void Cpu::issue(const tb::Request& request, Sink sink) {
  request_ = request;
  const Address address = request.address;
  request_.uncached = address - kDevices < ATOMESH_END_OF_DEVICES;
  sink_ = sink;
  const bool fits =
      request_.uncached ? request.op <= Op::Store && request.size <= 4 : bounds_.allows(request);
  if (!fits || (address & (request.size - 1U)) != 0) bounds_.refuse(request_);
}

void Cpu::complete(tb::Value value) {
  const auto word = static_cast<Word>(value);
  switch (sink_) {
    case Sink::Unsigned: set(target_, word); break;
    case Sink::Signed: set(target_, sign_extended(word, 8U * request_.size)); break;
    case Sink::Pair:
      set(target_, static_cast<Word>(value >> 32));
      set(target_ + 1, word);
      break;
    case Sink::Float: r_.fpu.f[target_] = word; break;
    case Sink::FloatPair: r_.fpu.set_pair(target_, value); break;
    case Sink::Fsr: r_.fpu.fsr = word & kWritableFsr; break;
    case Sink::None:
      if (request_.op == Op::Store) break;
      if (tb::is_begin(request_.op)) ++depth_;
      if (request_.op == Op::End && --depth_ == 0) tries_ = 0;
      if (request_.op == Op::LogAddress) log_address_ = static_cast<Word>(request_.value);
      if (request_.op == Op::LogSize) log_size_ = static_cast<Word>(request_.value);
  }
  advance();
}

}  // namespace atomesh::sim::sparc
