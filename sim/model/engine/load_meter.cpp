#include "sim/model/engine/load_meter.hpp"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

namespace atomesh::sim {
namespace {

gen::Field moved_up(gen::Field field, unsigned bits) {
  field.offset += bits;
  return field;
}

gen::Field of_bank(const gen::Hardware& hardware, std::string_view name) {
  return moved_up(hardware.bank_report[name], hardware.rest.width());
}

gen::Field of_memory(const gen::Hardware& hardware, std::string_view name) {
  return moved_up(hardware.memory_report[name],
                  hardware.rest.width() + hardware.bank_report.width());
}

std::pair<tb::LinkLoad::End, unsigned> place_of(const gen::LinkEnd& end,
                                                const gen::System& system) {
  using End = tb::LinkLoad::End;
  const auto unit = static_cast<unsigned>(end.unit);
  if (unit < system.cores) return {End::Cache, unit};
  if (unit < system.cores + system.banks) return {End::Bank, unit - system.cores};
  if (system.uses_bus()) return {End::Bus, 0};
  const unsigned router = unit - system.cores - system.banks;
  return {End::Router, router % (system.mesh.width * system.mesh.height)};
}

}  // namespace

LoadMeter::LoadMeter(const gen::Hardware& hardware, const gen::Netlist& netlist)
    : registers_(hardware.system.bank_mshrs),
      has_dram_(hardware.system.uses_axi()),
      has_l2_(hardware.system.has_l2()),
      arrived_(of_bank(hardware, "arrived")),
      server_arrived_(of_bank(hardware, "server_arrived")),
      in_use_(of_bank(hardware, "in_use")),
      port_waits_(of_bank(hardware, "port_waits")),
      uses_read_(of_bank(hardware, "uses_read")),
      awaiting_(of_memory(hardware, "awaiting")),
      entry_miss_(of_memory(hardware, "entry_miss")),
      read_beat_(of_memory(hardware, "read_beat")),
      write_beat_(of_memory(hardware, "write_beat")),
      l2_read_(of_memory(hardware, "l2_read")),
      l2_write_(of_memory(hardware, "l2_write")),
      l2_fill_(of_memory(hardware, "l2_fill")),
      l2_write_back_(of_memory(hardware, "l2_write_back")),
      l2_missed_(of_memory(hardware, "l2_missed")),
      banks_(hardware.system.banks) {
  for (const gen::Link& link : netlist.links) {
    tb::LinkLoad& load = links_.emplace_back(tb::LinkLoad{.plane = gen::name(link.plane)});
    std::tie(load.from, load.from_node) = place_of(link.from, hardware.system);
    std::tie(load.to, load.to_node) = place_of(link.to, hardware.system);
  }
}

void LoadMeter::read_bank(const Pin& port, unsigned bank, tb::Cycle now) {
  Bank& seen = banks_[bank];
  const Levels levels{port[in_use_], port[awaiting_], port[port_waits_]};
  if (levels != seen.levels) {
    count_levels(seen, now);
    seen.levels = levels;
  }
  tb::BankLoad& load = seen.load;
  load.commands += port[arrived_] + port[server_arrived_];
  if (!has_dram_) return;
  load.entry_misses += port[entry_miss_];
  load.read_beats += port[read_beat_];
  load.write_beats += port[write_beat_];
  if (has_l2_) count_l2(port, load.l2);
}

void LoadMeter::count_levels(Bank& bank, tb::Cycle now) const {
  const tb::Cycle cycles = now - std::exchange(bank.since, now);
  if (cycles == 0) return;
  const auto in_use = static_cast<unsigned>(std::popcount(bank.levels.in_use));
  tb::BankLoad& load = bank.load;
  if (in_use > 0) load.busy += cycles;
  if (in_use == registers_) load.full += cycles;
  load.port_waits += cycles * bank.levels.port_waits;
  load.peak_registers = std::max(load.peak_registers, in_use);
  load.register_cycles += cycles * in_use;
  load.memory_cycles += cycles * static_cast<unsigned>(std::popcount(bank.levels.awaiting_memory));
}

void LoadMeter::count_l2(const Pin& port, tb::L2Counts& counts) const {
  if (const std::uint32_t user = port[uses_read_]; user != 0) {
    ++((port[l2_missed_] & user) != 0 ? counts.misses : counts.hits);
  }
  counts.reads += port[l2_read_];
  counts.writes += port[l2_write_];
  counts.fills += port[l2_fill_];
  counts.write_backs += port[l2_write_back_];
}

tb::Utilization LoadMeter::take(tb::Cycle now, std::span<const std::uint64_t> flits) {
  tb::Utilization taken{.links = links_};
  for (Bank& bank : banks_) {
    count_levels(bank, now);
    taken.banks.push_back(std::exchange(bank.load, {}));
  }
  for (std::size_t link = 0; link < flits.size(); ++link) taken.links[link].flits = flits[link];
  return taken;
}

}  // namespace atomesh::sim
