#include "sim/sparc/guest_process.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gen/config/diagnostics.hpp"
#include "gen/config/domains.hpp"
#include "sw/runtime/include/atomesh/machine.h"

namespace atomesh::sim::sparc {
namespace {

constexpr Address kLeastStack = 16 * support::kKibi;
constexpr Address kLeastHeap = 64 * support::kKibi;
constexpr Address kLongestLine = 64;

Address rounded_up(Address address, Address step) { return (address + step - 1) / step * step; }

/// Static data may outgrow its region, and push the heap up.
Address heap_start(const Executable& executable, const gen::Regions& regions) {
  return rounded_up(std::max(executable.base + regions.heap, executable.data.end), kLongestLine);
}

/// Writes the words that machine.h lists, and the arguments after them.
void write_boot_block(Memory& memory, Span heap, const gen::System& system,
                      const std::vector<std::string>& arguments) {
  const Address start = heap.start;
  const auto count = static_cast<Word>(arguments.size());
  const auto set = [&](Word index, Word value) { memory.set_word(start + 4 * index, value); };
  Address text = start + 4 * (ATOMESH_BOOT_ARGV + count + 1);
  for (Word index = 0; index < count; ++index) {
    if (text + arguments[index].size() > heap.end - kLeastHeap / 2) {
      throw std::invalid_argument("the program's arguments do not fit its heap (--memory-size)");
    }
    set(ATOMESH_BOOT_ARGV + index, text);
    memory.set_bytes(text, arguments[index]);
    text += static_cast<Address>(arguments[index].size()) + 1;
  }
  set(ATOMESH_BOOT_CORES, system.cores);
  // Rounded up, so that the length of the program's name changes no address and no cycle count.
  set(ATOMESH_BOOT_HEAP, start + rounded_up(text - start, kLeastHeap / 4));
  set(ATOMESH_BOOT_STACKS, heap.end);
  set(ATOMESH_BOOT_STACK_SIZE, system.stack_size.count);
  set(ATOMESH_BOOT_ARGC, count);
}

}  // namespace

// Most programs get the same sizes, and so the same model.
std::string system_for(const Span& data) {
  constexpr Address kDataStep = 512 * support::kKibi;
  const Address start = data.start % ATOMESH_MEMORY;
  const Address code = std::max(start / kLongestLine, 1U) * kLongestLine;
  return fmt::format(
      "icache-size = '16K'\ndevices = true\nmemory-size = '896M'\nlog-size = '2M'\n"
      "code-size = {}\ndata-size = {}\n",
      code, rounded_up(std::max(start + data.size(), code) - code + 1, kDataStep));
}

void check_fit(const Executable& executable, const std::string& name, const gen::System& system) {
  const auto require = [&](bool holds, std::string_view need) {
    if (!holds) throw std::invalid_argument(fmt::format("{}: {}", gen::echo(name), need));
  };
  require(system.has_icache(), "a program needs instruction caches; give an --icache-size above 0");
  require(system.devices, "a program needs its terminal and timer; give --devices on");
  require(system.line_words > 1, "a doubleword must lie in one line; give --line-words 2 or more");
  require(!system.memory_init,
          "a program provides the initial memory itself; give --memory-init none");
  require(
      system.stack_size.count >= kLeastStack,
      fmt::format("each core's stack has {}; give a --stack-size of {} or more, or a larger "
                  "--memory-size",
                  support::size_text(system.stack_size.count), support::size_text(kLeastStack)));
  const std::uint64_t data_end =
      std::max<std::uint64_t>(std::uint64_t{system.code_size.count} + system.data_size.count,
                              executable.data.end - executable.base);
  const std::uint64_t least =
      data_end + kLeastHeap + std::uint64_t{system.cores} * system.stack_size.count;
  require(system.memory_size.count >= least,
          fmt::format("its code, data, heap and stacks need a --memory-size of {}K or more",
                      (least + support::kKibi - 1) / support::kKibi));
}

Process::Process(std::shared_ptr<const Executable> program, const gen::System& system,
                 const std::vector<std::string>& arguments, Console console)
    : executable(std::move(program)),
      memory({executable->base, executable->base + system.memory_size.count}),
      devices(system.cores, std::move(console)),
      wakes(system.cores) {
  for (const Executable::Segment& segment : executable->segments) {
    memory.set_bytes(segment.address, segment.bytes);
  }
  const gen::Regions regions(system);
  const Address boot = heap_start(*executable, regions);
  const Address base = executable->base;
  write_boot_block(memory, {boot, base + regions.stacks}, system, arguments);

  // The C library reads strings by whole words.
  const auto padded = [](Span span) { return Span{span.start, rounded_up(span.end, 8)}; };
  for (tb::CoreId core = 0; core < system.cores; ++core) {
    const Address stack_end = base + regions.stack_end(core);
    Registers registers{.pc = executable->entry, .npc = executable->entry + 4};
    registers.r[Registers::kOuts] = core;
    registers.r[Registers::kOuts + 1] = boot;
    registers.r[Registers::kStackPointer] = stack_end;
    cpus.emplace_back(registers,
                      Bounds{.code = executable->code,
                             .constants = padded(executable->constants),
                             .data = padded(executable->data),
                             .dynamic = {boot, base + system.memory_size.count},
                             .stack = {stack_end - regions.stack_bytes, stack_end}},
                      system.tm);
  }
}

std::string Process::place(Address pc) const {
  const std::string name = executable->code.holds(pc) ? executable->name_of(pc) : "";
  return name.empty() ? fmt::format("pc {:#x}", pc) : fmt::format("{} (pc {:#x})", name, pc);
}

std::string Process::describe(tb::CoreId core, const Fault& fault) const {
  const Cpu& cpu = cpus.at(core);
  const Address pc = cpu.registers().pc;
  const std::optional<Address> trapped = cpu.trapped_at();
  if (!trapped) return fmt::format("{}: core {}: {}", place(pc), core, fault.what());
  return fmt::format("{}: core {}: trap {:#x} failed at {}: {}", place(*trapped), core,
                     bits(cpu.registers().tbr, 11, 4), place(pc), fault.what());
}

tb::CoreId Process::core_to_wake(const Cpu& cpu) const {
  if (cpu.core_to_wake() < cpus.size()) return cpu.core_to_wake();
  throw Fault(fmt::format("there is no core {} to wake", cpu.core_to_wake()));
}

std::string Process::core_shortage() const {
  Word unstarted = 0;
  Word displaced = 0;
  Word started = 0;
  for (const Cpu& cpu : cpus) {
    unstarted += cpu.unstarted_threads();
    displaced += cpu.displaced_threads() % ATOMESH_HEAP_IS_FULL;
    started = std::max(started, cpu.displaced_threads() / ATOMESH_HEAP_IS_FULL);
  }
  if (started > 0) {
    return fmt::format(
        "the heap had no room for a thread's stack, so it runs on another thread's stack and "
        "blocks that thread; leave more of the heap free (--memory-size), or give --cores {}",
        started + unstarted);
  }
  if (unstarted + displaced == 0) return "";
  const Word count = unstarted > 0 ? unstarted : displaced;
  return fmt::format("{} thread{} {}; give --cores {}", count, count == 1 ? "" : "s",
                     unstarted > 0
                         ? "never got a core, as a thread that computes or spins does not yield"
                         : "never got a core back from another that shares it",
                     cpus.size() + unstarted + displaced);
}

void Process::apply_markers(Cpu& cpu) {
  if (cpu.registers().markers.begins > 0) in_region = true;
  if (cpu.depth() > 0) return;
  const auto [begins, ends] = cpu.take_markers();
  open_markers += begins;
  open_markers -= std::min(open_markers, ends);
  if (ends > 0) in_region = open_markers > 0;
}

void Process::wake_all() {
  for (std::int64_t& balance : wakes) balance = std::max<std::int64_t>(balance, 0);
}

}  // namespace atomesh::sim::sparc
