#include "analysis/recorder/program_observer.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string_view>

#include <cxxabi.h>

namespace atomesh::analysis {
namespace {

using sim::sparc::Cpu;
using sim::sparc::kWindows;
using sim::sparc::Registers;

/// Every block comes from this function of the runtime, whose first argument is the size.
constexpr std::string_view kAllocator = "__atomesh_heap_alloc";

/// Without source lines, the first caller that is none of these counts as the user.
constexpr std::array<std::string_view, 15> kAllocatorWrappers{
    "malloc",     "calloc",      "realloc",   "memalign",  "aligned_alloc",
    "strdup",     "strndup",     "_malloc_r", "_calloc_r", "posix_memalign",
    "_realloc_r", "_memalign_r", "_Znwj",     "_Znaj",     "_Znwm"};

constexpr unsigned kFirstIn = 24;
constexpr unsigned kReturnAddress = 31;

constexpr bool is_save(tb::Word instruction) { return (instruction & 0xc1f80000) == 0x81e00000; }

/// The calls that are in progress, from the innermost on, as far as the register windows hold them.
/// Older ones are on the stack, which only the RTL could read.
std::vector<tb::Address> calls_in_windows(const Registers& registers) {
  std::vector<tb::Address> calls{registers.r[kReturnAddress]};
  for (unsigned age = 1; age < kWindows; ++age) {
    const unsigned window = (registers.cwp + age) % kWindows;
    if (sim::sparc::bits(registers.wim, window, window) != 0) break;
    calls.push_back(registers.windows.at(window).back());
  }
  return calls;
}

std::string demangled(const std::string& name) {
  if (!name.starts_with("_Z")) return name;
  const std::unique_ptr<char, decltype(&std::free)> text(
      abi::__cxa_demangle(name.c_str(), nullptr, nullptr, nullptr), std::free);
  return text ? text.get() : name;
}

}  // namespace

ProgramObserver::ProgramObserver(sim::sparc::Process& process)
    : process_(process),
      lines_(*process.executable),
      blocks_(static_cast<unsigned>(process.cpus.size())) {
  for (const auto& [span, name] : process.executable->symbols) {
    if (name == kAllocator) allocator_ = span;
  }
  for (Cpu& cpu : process.cpus) cpu.report_to(*this);
}

ProgramObserver::Position ProgramObserver::position(tb::CoreId core) {
  const Cpu& cpu = process_.cpus[core];
  const Registers& registers = cpu.registers();
  const Address pc = registers.pc;
  if (!has_lines() || cpu.trapped_at() || !lines_.user_line(pc).empty()) return {pc, pc};

  std::vector<Address> calls = calls_in_windows(registers);
  if (!has_own_window(pc)) calls.insert(calls.begin(), registers.r[Registers::kLink]);
  for (const Address call : calls) {
    if (!lines_.user_line(call).empty()) return {pc, call};
  }
  return {pc, pc};
}

std::string ProgramObserver::site_of(Address pc) {
  const std::string& line = lines_.user_line(pc);
  return line.empty() ? process_.place(pc) : line;
}

std::string ProgramObserver::function_of(Address pc) const {
  const auto* symbol = symbol_at(pc);
  return symbol == nullptr ? "" : demangled(symbol->name);
}

std::optional<ProgramObserver::NamedByte> ProgramObserver::variable_at(Address address) const {
  address += process_.executable->base;
  const auto* symbol = symbol_at(address);
  if (symbol == nullptr) return std::nullopt;
  return NamedByte{demangled(symbol->name), address - symbol->span.start};
}

std::optional<ProgramObserver::NamedByte> ProgramObserver::block_at(Address address) {
  address += process_.executable->base;
  const std::optional<HeapBlocks::Block> block = blocks_.holding(address);
  if (!block) return std::nullopt;
  return NamedByte{site_of(block->caller), address - block->start};
}

// After the allocator's `save` its argument is in %i0, and after its `restore` its result is in
// %o0.
void ProgramObserver::window_changed(const Cpu& cpu, bool saves) {
  const Registers& registers = cpu.registers();
  if (!allocator_.holds(registers.pc)) return;
  if (saves) {
    allocating_[registers.r[Registers::kFramePointer]] = {registers.r[kFirstIn],
                                                          allocating_call(registers)};
    return;
  }
  const auto call = allocating_.extract(registers.r[Registers::kStackPointer]);
  const Address start = registers.r[Registers::kOuts];
  if (call.empty() || start == 0 || call.mapped().size == 0) return;
  blocks_.add(core_of(cpu), cpu.depth(), {start, start + call.mapped().size, call.mapped().caller});
}

void ProgramObserver::beginning(const Cpu& cpu) { blocks_.begin(core_of(cpu), cpu.depth()); }

void ProgramObserver::rolled_back(const Cpu& cpu) { blocks_.roll_back(core_of(cpu), cpu.depth()); }

tb::CoreId ProgramObserver::core_of(const Cpu& cpu) const {
  return static_cast<tb::CoreId>(&cpu - process_.cpus.data());
}

const sim::sparc::Executable::Symbol* ProgramObserver::symbol_at(Address address) const {
  const auto& symbols = process_.executable->symbols;
  const auto found = std::partition_point(symbols.begin(), symbols.end(),
                                          [&](const auto& it) { return it.span.end <= address; });
  return found != symbols.end() && found->span.holds(address) ? &*found : nullptr;
}

// A function that has had no `save` runs in its caller's window, with its return address in %o7.
bool ProgramObserver::has_own_window(Address pc) {
  const auto [known, added] = own_window_.try_emplace(pc, false);
  const auto* function = added && process_.executable->code.holds(pc) ? symbol_at(pc) : nullptr;
  for (Address at = function ? function->span.start : pc; at < pc; at += 4) {
    if (is_save(process_.memory.word(at))) known->second = true;
  }
  return known->second;
}

tb::Address ProgramObserver::allocating_call(const Registers& registers) {
  const std::vector<Address> calls = calls_in_windows(registers);
  auto found =
      std::ranges::find_if(calls, [&](Address call) { return !lines_.user_line(call).empty(); });
  if (found != calls.end()) return *found;
  found = std::ranges::find_if(calls, [&](Address call) {
    const auto* function = symbol_at(call);
    return function == nullptr ||
           std::ranges::find(kAllocatorWrappers, function->name) == kAllocatorWrappers.end();
  });
  return found != calls.end() ? *found : calls.back();
}

}  // namespace atomesh::analysis
