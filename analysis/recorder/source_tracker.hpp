// Relates a run to its workload's source: requests to source lines, and addresses to data objects.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <tuple>
#include <unordered_map>

#include "analysis/recorder/program_observer.hpp"
#include "analysis/recording/recording.hpp"
#include "tb/program.hpp"

namespace atomesh::analysis {

/// Fills in a recording's `sources`, `sites` and `objects`.
class SourceTracker {
 public:
  explicit SourceTracker(Recording& recording) : recording_(recording) {}

  /// For a compiled program, before its first instruction.
  void observe(sim::sparc::Process& process);

  /// Where the core's program is now.
  SourceId source_of(CoreId core, const tb::Program& program);

  /// What the address holds now.
  Datum datum_at(Address address);

 private:
  SourceId add_source(std::string source, Site site);
  Datum datum_in(DataObject object, Address identity, Address offset);

  Recording& recording_;
  std::unique_ptr<ProgramObserver> program_;
  std::unordered_map<std::string, SourceId> by_origin_;
  std::map<std::pair<Address, Address>, SourceId> by_pc_and_caller_;
  std::map<std::tuple<DataObject::Kind, Address, std::string>, ObjectId> objects_;
};

}  // namespace atomesh::analysis
