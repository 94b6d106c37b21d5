#include "analysis/recorder/program_observer.hpp"

namespace atomesh::analysis {

ProgramObserver::Backtrace ProgramObserver::backtrace(tb::CoreId core) {
  Backtrace pcs = process_.calls(core);
  pcs.insert(pcs.begin(), process_.pc(core));
  return pcs;
}

ProgramObserver::Position ProgramObserver::position(tb::CoreId core) {
  const Address pc = process_.pc(core);
  if (!has_lines() || !lines_of(pc).empty()) return {pc, pc};
  for (const Address call : backtrace(core)) {
    if (!lines_of(call).empty()) return {pc, call};
  }
  return {pc, pc};
}

std::string ProgramObserver::site_of(Address pc) {
  const std::vector<Line>& lines = lines_of(pc);
  return lines.empty() ? process_.executable->place(pc) : lines.front().site;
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

}  // namespace atomesh::analysis
