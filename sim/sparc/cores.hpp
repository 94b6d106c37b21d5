// A program's processors as cores of the harness: one instruction a cycle, and every access through
// the RTL.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "sim/sparc/guest_process.hpp"
#include "tb/program.hpp"

namespace atomesh::sim::sparc {

/// What all cores have done in one region of interest.
struct Region {
  tb::Cycle cycles = 0;
  std::uint64_t instructions = 0;
  std::uint64_t commits = 0;
  std::uint64_t aborts = 0;
};

/// What the cores have done on the RTL.
struct Tally {
  std::uint64_t instructions = 0;  ///< Those of aborted attempts too.
  std::vector<Region> regions;
  std::optional<tb::Cycle> region_began;  ///< The last one, until it ends.

  void begin_region(tb::Cycle now);
  void end_region(tb::Cycle now);  ///< If one has begun.
};

/// The cores go on from where the process stands, until it ends. The references must outlive the
/// workload.
///
/// With `reach_region`, they stop at the end of each region of interest, outside any transaction.
/// All that they have stored is read back into the process, which `reach_region` takes further. If
/// it says that another region begins, what it has changed is stored, and the cores go on.
tb::Workload on_the_rtl(Process& process, const tb::Platform& platform, Tally& tally,
                        std::function<bool()> reach_region = {});

}  // namespace atomesh::sim::sparc
