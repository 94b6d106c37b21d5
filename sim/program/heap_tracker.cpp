#include "sim/program/heap_tracker.hpp"

#include <algorithm>
#include <array>
#include <string_view>

namespace atomesh::sim {
namespace {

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

HeapTracker::HeapTracker(const Executable& executable, HeapBlocks& blocks)
    : executable_(executable), blocks_(blocks), lines_(executable) {
  for (const auto& [span, name] : executable.symbols) {
    if (name == kAllocator) allocator_ = span;
  }
}

void HeapTracker::called(Address frame, Address size, const std::vector<Address>& calls) {
  if (!calls.empty()) allocating_[frame] = {size, allocating_call(calls)};
}

void HeapTracker::returned(tb::CoreId core, unsigned depth, Address frame, Address block) {
  const auto call = allocating_.extract(frame);
  if (call.empty() || block == 0 || call.mapped().size == 0) return;
  blocks_.add(core, depth, {block, block + call.mapped().size, call.mapped().caller});
}

/// The innermost call in the user's source. Without lines, the first one outside the allocator.
Address HeapTracker::allocating_call(const std::vector<Address>& calls) {
  auto found =
      std::ranges::find_if(calls, [&](Address call) { return !lines_.user_lines(call).empty(); });
  if (found != calls.end()) return *found;
  found = std::ranges::find_if(calls, [&](Address call) {
    const Executable::Symbol* function = executable_.symbol_at(call);
    return function == nullptr || !wraps_allocator(function->name);
  });
  return found != calls.end() ? *found : calls.back();
}

}  // namespace atomesh::sim
