// A program's processors as cores of the harness: one instruction a cycle, and every access through
// the RTL.
#pragma once

#include <optional>

#include "sim/sparc/process.hpp"
#include "tb/program.hpp"

namespace atomesh::sim::sparc {

/// What the cores have done on the RTL.
struct Tally {
  std::uint64_t instructions = 0;  ///< Those of aborted attempts too.
  std::optional<tb::Cycle> region_began;
  std::optional<tb::Cycle> region_ended;
};

/// The cores go on from where the process stands, until it ends. With `only_region` they also stop
/// once the region of interest is over, each outside any transaction, and the epilogue then reads
/// all that they have stored back into the process. Both references must outlive the workload.
tb::Workload on_the_rtl(Process& process, const tb::Platform& platform, bool only_region,
                        Tally& tally);

}  // namespace atomesh::sim::sparc
