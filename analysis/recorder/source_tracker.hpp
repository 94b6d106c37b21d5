// Relates a run to its workload's source: requests to source lines, and addresses to data objects.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <tuple>
#include <unordered_map>

#include "analysis/recorder/begin_wrappers.hpp"
#include "analysis/recorder/program_observer.hpp"
#include "analysis/recording/recording.hpp"
#include "tb/program.hpp"

namespace atomesh::analysis {

/// Fills in a recording's `sources`, `sites` and `objects`.
class SourceTracker {
 public:
  explicit SourceTracker(Recording& recording) : recording_(recording) {}

  /// For a compiled program, before its first instruction.
  void observe(sim::LoadedProgram& process);

  /// Where the core's program is now.
  SourceId source_of(CoreId core, const tb::Program& program);

  /// The same, for the `begin` of an outermost transaction. Its site may change until finish().
  SourceId source_of_begin(CoreId core, const tb::Program& program);

  /// The core is at the `end` of the transaction whose `begin` has this source.
  void ending(CoreId core, SourceId begin);

  void finish();

  /// What the address holds now.
  Datum datum_at(Address address);

 private:
  using Backtrace = ProgramObserver::Backtrace;

  struct Begin {
    BeginWrappers::Frames frames;
    std::string place;         ///< Its function and address.
    std::set<Backtrace> ends;  ///< Those that `wrappers_` has learnt from.
  };

  BeginWrappers::Frames frames_of(const Backtrace& backtrace);
  SourceId add_source(std::string source, Site site);
  Datum datum_in(DataObject object, Address identity, Address offset);

  Recording& recording_;
  std::unique_ptr<ProgramObserver> program_;
  std::unordered_map<std::string, SourceId> by_origin_;
  std::map<std::pair<Address, Address>, SourceId> by_pc_and_caller_;
  std::map<Backtrace, SourceId> by_backtrace_;
  std::map<SourceId, Begin> begins_;
  BeginWrappers wrappers_;
  std::map<std::tuple<DataObject::Kind, Address, std::string>, ObjectId> objects_;
};

}  // namespace atomesh::analysis
