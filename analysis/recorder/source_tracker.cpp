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

std::string line_and_place(const std::string& line, const std::string& place) {
  return line == place ? place : fmt::format("{}, in {}", line, place);
}

}  // namespace

void SourceTracker::observe(sim::LoadedProgram& process) {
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
    known->second = add_source(line_and_place(line, program.origin()),
                               {line, caller == pc ? "" : program_->function_of(pc)});
  }
  return known->second;
}

SourceId SourceTracker::source_of_begin(CoreId core, const tb::Program& program) {
  if (!program_ || !program_->has_lines()) return source_of(core, program);
  const auto [known, added] = by_backtrace_.try_emplace(program_->backtrace(core));
  if (added) {
    const SourceId plain = source_of(core, program);
    known->second = add_source(recording_.sources[plain], recording_.sites[plain]);
    begins_[known->second] = {frames_of(known->first), program.origin()};
  }
  return known->second;
}

void SourceTracker::ending(CoreId core, SourceId begin) {
  const auto found = begins_.find(begin);
  if (found == begins_.end()) return;
  const auto [end, added] = found->second.ends.insert(program_->backtrace(core));
  if (added) wrappers_.learn(found->second.frames, frames_of(*end));
}

void SourceTracker::finish() {
  for (const auto& [source, begin] : begins_) {
    const std::optional<std::string> site = wrappers_.site_of(begin.frames);
    if (!site) continue;
    recording_.sites[source].line = *site;
    recording_.sources[source] = line_and_place(*site, begin.place);
  }
}

BeginWrappers::Frames SourceTracker::frames_of(const Backtrace& backtrace) {
  BeginWrappers::Frames frames;
  for (const Address pc : backtrace) {
    if (!frames.empty()) frames.back().called_at = pc;
    frames.push_back({program_->lines_of(pc)});
  }
  return frames;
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
