#include "analysis/recorder/program_observer.hpp"

#include "sim/sparc/calls_in_windows.hpp"

namespace atomesh::analysis {
namespace {

using sim::sparc::Registers;

constexpr bool is_save(tb::Word instruction) { return (instruction & 0xc1f80000) == 0x81e00000; }

}  // namespace

ProgramObserver::Backtrace ProgramObserver::backtrace(tb::CoreId core) {
  const Registers& registers = process_.cpus[core].registers();
  Backtrace pcs = calls_in_windows(registers);
  if (!has_own_window(registers.pc)) pcs.insert(pcs.begin(), registers.r[Registers::kLink]);
  pcs.insert(pcs.begin(), registers.pc);
  return pcs;
}

ProgramObserver::Position ProgramObserver::position(tb::CoreId core) {
  const sim::sparc::Cpu& cpu = process_.cpus[core];
  const Address pc = cpu.registers().pc;
  if (!has_lines() || cpu.trapped_at() || !lines_of(pc).empty()) return {pc, pc};
  for (const Address call : backtrace(core)) {
    if (!lines_of(call).empty()) return {pc, call};
  }
  return {pc, pc};
}

std::string ProgramObserver::site_of(Address pc) {
  const std::vector<Line>& lines = lines_of(pc);
  return lines.empty() ? process_.place(pc) : lines.front().site;
}

std::string ProgramObserver::function_of(Address pc) const {
  const auto* symbol = process_.executable->symbol_at(pc);
  return symbol == nullptr ? "" : symbol->name;
}

std::optional<ProgramObserver::NamedByte> ProgramObserver::variable_at(Address address) const {
  address += process_.executable->base;
  const auto* symbol = process_.executable->symbol_at(address);
  if (symbol == nullptr) return std::nullopt;
  return NamedByte{symbol->name, address - symbol->span.start};
}

std::optional<ProgramObserver::NamedByte> ProgramObserver::block_at(Address address) {
  address += process_.executable->base;
  const auto block = process_.heap_blocks.holding(address);
  if (!block) return std::nullopt;
  return NamedByte{site_of(block->caller), address - block->start};
}

// A function that has had no `save` runs in its caller's window, with its return address in %o7.
bool ProgramObserver::has_own_window(Address pc) {
  const auto [known, added] = own_window_.try_emplace(pc, false);
  const sim::sparc::Executable& program = *process_.executable;
  const auto* function = added && program.code.holds(pc) ? program.symbol_at(pc) : nullptr;
  for (Address at = function ? function->span.start : pc; at < pc; at += 4) {
    if (is_save(process_.memory.word(at))) known->second = true;
  }
  return known->second;
}

}  // namespace atomesh::analysis
