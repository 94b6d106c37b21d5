#include "sim/sparc/wait_loop.hpp"

#include <algorithm>

namespace atomesh::sim::sparc {

bool is_silent_access(const tb::Request& request, tb::Value found) {
  if (request.uncached) return false;
  switch (request.op) {
    case tb::Op::Load: return true;
    case tb::Op::Ldstub: return found == 0xff;
    case tb::Op::Cas: return found != request.expected || found == request.value;
    case tb::Op::Store:
    case tb::Op::Swap: return found == request.value;
    default: return false;
  }
}

std::optional<WaitLoop> WaitLoop::find(const Cpu& cpu, const Memory& memory) try {
  WaitLoop loop;
  Cpu ahead = cpu;
  ahead.stop_reporting();
  while (loop.length_ < kLongestWaitLoop && loop.add_instruction(ahead, memory)) {
    if (ahead.is_in_state_of(cpu)) return loop;
  }
  return std::nullopt;
} catch (const Fault&) {
  return std::nullopt;  // It is reported if the core itself gets there.
}

bool WaitLoop::add_instruction(Cpu& cpu, const Memory& memory) {
  ++length_;
  const Cpu::Need need = cpu.execute(memory.word(cpu.code_address()));
  if (need != Cpu::Need::Request) return need == Cpu::Need::Nothing;

  const tb::Request& request = cpu.request();
  if (request.op == tb::Op::Membar) {
    cpu.complete(0);
    return true;
  }
  if (request.uncached || !tb::accesses_memory(request.op)) return false;
  const tb::Value value = memory.read(request.address, request.size);
  reads_.push_back({request.address, request.size, value});
  cpu.complete(value);
  return is_silent_access(request, value);
}

bool WaitLoop::continues(const Memory& memory) const {
  return std::ranges::all_of(
      reads_, [&](const Read& read) { return memory.read(read.address, read.size) == read.value; });
}

void WaitLoop::catch_up(Cpu& cpu, const Memory& memory) const {
  auto read = reads_.begin();
  for (std::uint64_t done = 0; done < behind_; ++done) {
    if (cpu.execute(memory.word(cpu.code_address())) != Cpu::Need::Request) continue;
    cpu.complete(cpu.request().op == tb::Op::Membar ? 0 : (read++)->value);
  }
}

}  // namespace atomesh::sim::sparc
