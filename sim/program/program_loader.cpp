#include "sim/program/program_loader.hpp"

#include <algorithm>

#include <boost/endian/conversion.hpp>
#include <fmt/core.h>

#include "gen/config/address_map.hpp"
#include "gen/config/diagnostics.hpp"
#include "gen/config/domains.hpp"
#include "sw/runtime/include/atomesh/cluster.h"
#include "sw/runtime/include/atomesh/machine.h"

namespace atomesh::sim {
namespace {

constexpr Address kLeastStack = 16 * support::kKibi;
constexpr Address kLeastHeap = 64 * support::kKibi;

/// Static data may outgrow its region, and push the heap up. A RISC-V program's regions do not come
/// from its file, so they count only where they place it in the banks.
std::uint64_t end_of_data(const Executable& executable, const gen::System& system) {
  const Address end = executable.data.end - executable.base;
  if (executable.cpu == CpuKind::VexRiscv && !system.has_regions()) return end;
  return std::max<std::uint64_t>(std::uint64_t{system.code_size.count} + system.data_size.count,
                                 end);
}

Address boot_block(const Executable& executable, const gen::System& system) {
  return rounded_up(executable.base + static_cast<Address>(end_of_data(executable, system)),
                    kLongestLine);
}

}  // namespace

void check_fit(const Executable& executable, const std::string& name, const gen::System& system) {
  const auto require = [&](bool holds, std::string_view need) {
    if (!holds) throw std::invalid_argument(fmt::format("{}: {}", gen::echo(name), need));
  };
  require(system.has_icache(), "a program needs instruction caches; give an --icache-size above 0");
  require(system.devices, "a program needs its terminal and timer; give --devices on");
  require(system.line_words > 1 || executable.cpu != CpuKind::Sparc,
          "a doubleword must lie in one line; give --line-words 2 or more");
  require(system.cores <= ATOMESH_CLUSTER_MAX_CORES || executable.cpu != CpuKind::VexRiscv,
          fmt::format("a cluster has at most {} CPUs; give fewer --cores",
                      int{ATOMESH_CLUSTER_MAX_CORES}));
  require(!system.memory_init,
          "a program provides the initial memory itself; give --memory-init none");
  require(
      system.stack_size.count >= kLeastStack,
      fmt::format("each core's stack has {}; give a --stack-size of {} or more, or a larger "
                  "--memory-size",
                  support::size_text(system.stack_size.count), support::size_text(kLeastStack)));
  const std::uint64_t least = end_of_data(executable, system) + kLeastHeap +
                              std::uint64_t{system.cores} * system.stack_size.count;
  require(system.memory_size.count >= least,
          fmt::format("its code, data, heap and stacks need a --memory-size of {}K or more",
                      (least + support::kKibi - 1) / support::kKibi));
}

Memory initial_memory(const Executable& executable, const gen::System& system,
                      const std::vector<std::string>& arguments, Address console) {
  const Address base = executable.base;
  Memory memory({base, base + system.memory_size.count});
  for (const auto& [address, bytes] : executable.segments) memory.set_bytes(address, bytes);

  const bool is_riscv = executable.cpu == CpuKind::VexRiscv;
  const auto set = [&](Address block, Word index, Word value) {
    memory.set_word(block + 4 * index, is_riscv ? boost::endian::endian_reverse(value) : value);
  };
  const Address boot = boot_block(executable, system);
  const Address stacks = base + gen::Regions(system).stacks;
  const auto count = static_cast<Word>(arguments.size());
  Address text = boot + 4 * (ATOMESH_BOOT_ARGV + count + 1);
  for (Word index = 0; index < count; ++index) {
    if (text + arguments[index].size() > stacks - kLeastHeap / 2) {
      throw std::invalid_argument("the program's arguments do not fit its heap (--memory-size)");
    }
    set(boot, ATOMESH_BOOT_ARGV + index, text);
    memory.set_bytes(text, arguments[index]);
    text += static_cast<Address>(arguments[index].size()) + 1;
  }
  set(boot, ATOMESH_BOOT_CORES, system.cores);
  // Rounded up, so that the length of the program's name changes no address and no cycle count.
  set(boot, ATOMESH_BOOT_HEAP, boot + rounded_up(text - boot, kLeastHeap / 4));
  set(boot, ATOMESH_BOOT_STACKS, stacks);
  set(boot, ATOMESH_BOOT_STACK_SIZE, system.stack_size.count);
  set(boot, ATOMESH_BOOT_ARGC, count);
  if (is_riscv) {
    set(base, ATOMESH_LOADER_BOOT, boot);
    set(base, ATOMESH_LOADER_CONSOLE, console);
    set(base, ATOMESH_LOADER_HAS_TM, system.tm ? 1 : 0);
  }
  return memory;
}

Bounds bounds_of(const Executable& executable, const gen::System& system, tb::CoreId core) {
  // The C library reads strings by whole words.
  const auto padded = [](Span span) { return Span{span.start, rounded_up(span.end, 8)}; };
  const Address base = executable.base;
  Span constants = padded(executable.constants);
  if (executable.cpu == CpuKind::VexRiscv) constants.start = base;
  const gen::Regions regions(system);
  const Address stack_end = base + regions.stack_end(core);
  return {.code = executable.code,
          .constants = constants,
          .data = padded(executable.data),
          .dynamic = {boot_block(executable, system), base + system.memory_size.count},
          .stack = {stack_end - regions.stack_bytes, stack_end}};
}

std::string names_in(const Executable& executable, const gen::System& system, Span span) {
  const gen::Regions regions(system);
  if (span.start == span.end || span.start >= system.memory_size.count) return "";
  if (span.start >= regions.stacks) {
    return fmt::format("stack of core {}", (span.start - regions.stacks) / regions.stack_bytes);
  }
  span = {executable.base + span.start, executable.base + span.end};
  return span.start >= executable.data.end ? "heap" : executable.names_in(span);
}

}  // namespace atomesh::sim
