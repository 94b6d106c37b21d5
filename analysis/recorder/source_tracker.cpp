#include "analysis/recorder/source_tracker.hpp"

#include <utility>

#include <fmt/core.h>

namespace atomesh::analysis {
namespace {

/// "bank.stream:12", from "bank.stream:12 (ld [%r1], %r2)".
std::string without_statement(const std::string& origin) {
  for (std::size_t end = origin.rfind(" ("); end != std::string::npos && end > 0;
       end = origin.rfind(" (", end - 1)) {
    const std::size_t colon = origin.find_last_not_of("0123456789", end - 1);
    if (colon < end - 1 && origin[colon] == ':') return origin.substr(0, end);
  }
  return origin;
}

}  // namespace

void SourceTracker::observe(sim::sparc::Process& process) {
  program_ = std::make_unique<ProgramObserver>(process);
  recording_.lacks_lines = !program_->has_lines();
}

SourceId SourceTracker::source_of(CoreId core, const tb::Program& program) {
  if (!program_) {
    const auto [known, added] = by_origin_.try_emplace(program.origin());
    if (added) known->second = add_source(known->first, {without_statement(known->first)});
    return known->second;
  }
  const auto [pc, caller] = program_->position(core);
  const auto [known, added] = by_pc_and_caller_.try_emplace({pc, caller});
  if (added) {
    const std::string line = program_->site_of(caller);
    const std::string place = program.origin();
    known->second = add_source(line == place ? place : fmt::format("{}, in {}", line, place),
                               {line, caller == pc ? "" : program_->function_of(pc)});
  }
  return known->second;
}

Datum SourceTracker::datum_at(Address address) {
  if (program_) {
    if (const auto variable = program_->variable_at(address)) {
      return datum_in({DataObject::Kind::Variable, variable->name}, address - variable->offset,
                      variable->offset);
    }
    if (const auto block = program_->block_at(address)) {
      return datum_in({DataObject::Kind::Allocation, block->name}, 0, block->offset);
    }
  }
  const Address offset = address % recording_.system.line_bytes();
  const Address line = address - offset;
  return datum_in({DataObject::Kind::Line, fmt::format("{:#x}", line), line}, line, offset);
}

SourceId SourceTracker::add_source(std::string source, Site site) {
  recording_.sources.push_back(std::move(source));
  recording_.sites.push_back(std::move(site));
  return static_cast<SourceId>(recording_.sources.size() - 1);
}

// `identity` tells apart two objects of one name, such as static variables of different files.
Datum SourceTracker::datum_in(DataObject object, Address identity, Address offset) {
  const auto [known, added] = objects_.try_emplace(
      {object.kind, identity, object.name}, static_cast<ObjectId>(recording_.objects.size()));
  if (added) recording_.objects.push_back(std::move(object));
  return {known->second, offset};
}

}  // namespace atomesh::analysis
