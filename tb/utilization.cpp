#include "tb/utilization.hpp"

#include <algorithm>
#include <array>

namespace atomesh::tb {
namespace {

void add_load(BankLoad& sum, const BankLoad& load) {
  for (const auto count :
       {&BankLoad::commands, &BankLoad::busy, &BankLoad::full, &BankLoad::port_waits,
        &BankLoad::register_cycles, &BankLoad::memory_cycles, &BankLoad::entry_misses,
        &BankLoad::read_beats, &BankLoad::write_beats}) {
    sum.*count += load.*count;
  }
  for (const auto count : {&L2Counts::hits, &L2Counts::misses, &L2Counts::reads, &L2Counts::writes,
                           &L2Counts::fills, &L2Counts::write_backs}) {
    sum.l2.*count += load.l2.*count;
  }
  sum.peak_registers = std::max(sum.peak_registers, load.peak_registers);
}

}  // namespace

std::string_view name(LinkLoad::End end) {
  constexpr std::array<std::string_view, 4> kEnds{"router", "cache", "bank", "bus"};
  return kEnds.at(static_cast<std::size_t>(end));
}

Utilization& Utilization::operator+=(const Utilization& other) {
  if (banks.empty()) return *this = other;
  for (std::size_t bank = 0; bank < banks.size(); ++bank)
    add_load(banks[bank], other.banks.at(bank));
  for (std::size_t link = 0; link < links.size(); ++link)
    links[link].flits += other.links.at(link).flits;
  return *this;
}

BankLoad Utilization::all_banks() const {
  BankLoad sum;
  for (const BankLoad& bank : banks) add_load(sum, bank);
  return sum;
}

}  // namespace atomesh::tb
