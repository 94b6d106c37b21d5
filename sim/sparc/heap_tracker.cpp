#include "sim/sparc/heap_tracker.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "sim/sparc/calls_in_windows.hpp"

namespace atomesh::sim::sparc {
namespace {

/// Every block comes from this function of the runtime, whose first argument is the size.
constexpr std::string_view kAllocator = "__atomesh_heap_alloc";

bool wraps_allocator(std::string_view function) {
  constexpr std::array<std::string_view, 13> kWrappers{
      "malloc",         "calloc",     "realloc",    "memalign",  "aligned_alloc",
      "valloc",         "strdup",     "strndup",    "_malloc_r", "_calloc_r",
      "posix_memalign", "_realloc_r", "_memalign_r"};
  return function.starts_with("operator new") ||
         std::ranges::find(kWrappers, function) != kWrappers.end();
}

}  // namespace

HeapTracker::HeapTracker(Process& process) : process_(process), lines_(*process.executable) {
  for (const auto& [span, name] : process.executable->symbols) {
    if (name == kAllocator) allocator_ = span;
  }
  for (Cpu& cpu : process.cpus) cpu.report_to(*this);
}

// After the allocator's `save` its argument is in %i0, and after its `restore` its result is in
// %o0.
void HeapTracker::window_changed(const Cpu& cpu, bool saves) {
  constexpr unsigned kFirstIn = 24;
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
  process_.heap_blocks.add(core_of(cpu), cpu.depth(),
                           {start, start + call.mapped().size, call.mapped().caller});
}

void HeapTracker::beginning(const Cpu& cpu) {
  process_.heap_blocks.begin(core_of(cpu), cpu.depth());
}

void HeapTracker::rolled_back(const Cpu& cpu) {
  process_.heap_blocks.roll_back(core_of(cpu), cpu.depth());
}

tb::CoreId HeapTracker::core_of(const Cpu& cpu) const {
  return static_cast<tb::CoreId>(&cpu - process_.cpus.data());
}

/// The innermost call in the user's source. Without lines, the first one outside the allocator.
Address HeapTracker::allocating_call(const Registers& registers) {
  const std::vector<Address> calls = calls_in_windows(registers);
  auto found =
      std::ranges::find_if(calls, [&](Address call) { return !lines_.user_lines(call).empty(); });
  if (found != calls.end()) return *found;
  found = std::ranges::find_if(calls, [&](Address call) {
    const Executable::Symbol* function = process_.executable->symbol_at(call);
    return function == nullptr || !wraps_allocator(function->name);
  });
  return found != calls.end() ? *found : calls.back();
}

}  // namespace atomesh::sim::sparc
