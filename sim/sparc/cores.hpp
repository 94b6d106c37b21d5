// A program's processors as cores of the harness: one instruction a cycle, and every access through
// the RTL.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "sim/sparc/guest_process.hpp"
#include "tb/program.hpp"

namespace atomesh::sim::sparc {

/// A workload that continues the process on the RTL until it ends. The references must outlive the
/// workload.
///
/// With `reach_region`, the cores stop at the end of each region of interest, outside any
/// transaction. All that they have stored is read back into the process, which `reach_region`
/// fast-forwards. If that returns true, another region begins: the words that it has changed are
/// stored to the RTL, and the cores continue.
tb::Workload rtl_workload(Process& process, const tb::Platform& platform, RtlStatistics& statistics,
                          bool skips_waits, std::function<bool()> reach_region = {});

}  // namespace atomesh::sim::sparc
