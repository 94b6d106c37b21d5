// Finds a process's calls in its register windows.
#include "sim/sparc/guest_process.hpp"

namespace atomesh::sim::sparc {
namespace {

constexpr bool is_save(Word instruction) { return (instruction & 0xc1f80000) == 0x81e00000; }

/// The addresses of the call instructions, from the innermost on, as far as the register windows
/// hold them. Older ones are on the stack, which only the RTL could read.
std::vector<Address> calls_in_windows(const Registers& registers) {
  constexpr unsigned kReturnAddress = 31;
  std::vector<Address> calls{registers.r[kReturnAddress]};
  for (unsigned age = 1; age < kWindows; ++age) {
    const unsigned window = (registers.cwp + age) % kWindows;
    if (bits(registers.wim, window, window) != 0) break;
    calls.push_back(registers.windows.at(window).back());
  }
  return calls;
}

}  // namespace

void Process::follow_calls() {
  LoadedProgram::follow_calls();
  for (Cpu& cpu : cpus) cpu.report_to(*this);
}

// A trap's handler moves between the windows, so they say nothing about calls.
std::vector<Address> Process::calls(tb::CoreId core) {
  if (cpus[core].trapped_at()) return {};
  const Registers& registers = cpus[core].registers();
  std::vector<Address> pcs = calls_in_windows(registers);
  if (!has_own_window(registers.pc)) pcs.insert(pcs.begin(), registers.r[Registers::kLink]);
  return pcs;
}

// After the allocator's `save` its argument is in %i0, and after its `restore` its result is in
// %o0.
void Process::window_changed(const Cpu& cpu, bool saves) {
  constexpr unsigned kFirstIn = 24;
  const Registers& registers = cpu.registers();
  if (!heap_tracker || !heap_tracker->allocator().holds(registers.pc)) return;
  if (saves) {
    heap_tracker->called(registers.r[Registers::kFramePointer], registers.r[kFirstIn],
                         calls_in_windows(registers));
  } else {
    heap_tracker->returned(core_of(cpu), cpu.depth(), registers.r[Registers::kStackPointer],
                           registers.r[Registers::kOuts]);
  }
}

void Process::beginning(const Cpu& cpu) { heap_blocks.begin(core_of(cpu), cpu.depth()); }

void Process::rolled_back(const Cpu& cpu) { heap_blocks.roll_back(core_of(cpu), cpu.depth()); }

tb::CoreId Process::core_of(const Cpu& cpu) const {
  return static_cast<tb::CoreId>(&cpu - cpus.data());
}

// A function that has had no `save` runs in its caller's window, with its return address in %o7.
bool Process::has_own_window(Address pc) {
  const auto [known, added] = own_window_.try_emplace(pc, false);
  const auto* function = added && executable->code.holds(pc) ? executable->symbol_at(pc) : nullptr;
  for (Address at = function ? function->span.start : pc; at < pc; at += 4) {
    if (is_save(memory.word(at))) known->second = true;
  }
  return known->second;
}

}  // namespace atomesh::sim::sparc
