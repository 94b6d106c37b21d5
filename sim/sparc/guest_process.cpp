#include "sim/sparc/guest_process.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gen/config/domains.hpp"
#include "sim/program/program_loader.hpp"
#include "sw/runtime/include/atomesh/machine.h"

namespace atomesh::sim::sparc {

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

Process::Process(std::shared_ptr<const Executable> program, const gen::System& system,
                 const std::vector<std::string>& arguments, const Console& console)
    : LoadedProgram(std::move(program), system, arguments, console), wakes(system.cores) {
  for (tb::CoreId core = 0; core < system.cores; ++core) {
    const Bounds bounds = bounds_of(*executable, system, core);
    Registers registers{.pc = executable->entry, .npc = executable->entry + 4};
    registers.r[Registers::kOuts] = core;
    registers.r[Registers::kOuts + 1] = bounds.dynamic.start;
    registers.r[Registers::kStackPointer] = bounds.stack.end;
    cpus.emplace_back(registers, bounds, system.tm);
  }
}

std::string Process::describe(tb::CoreId core, const Fault& fault) const {
  const Cpu& cpu = cpus.at(core);
  const Address pc = cpu.registers().pc;
  const std::optional<Address> trapped = cpu.trapped_at();
  if (!trapped) return fmt::format("{}: core {}: {}", executable->place(pc), core, fault.what());
  return fmt::format("{}: core {}: trap {:#x} failed at {}: {}", executable->place(*trapped), core,
                     bits(cpu.registers().tbr, 11, 4), executable->place(pc), fault.what());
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
  const bool are_final = cpu.depth() == 0;
  count_markers(are_final ? cpu.take_markers() : cpu.registers().markers, are_final);
}

void Process::wake_all() {
  for (std::int64_t& balance : wakes) balance = std::max<std::int64_t>(balance, 0);
}

}  // namespace atomesh::sim::sparc
