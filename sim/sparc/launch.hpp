// One run of a program: each region of interest through the RTL, and the rest fast-forwarded.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/sparc/checkpoint.hpp"
#include "sim/sparc/cores.hpp"
#include "sim/sparc/fast_forward.hpp"
#include "tb/driver/outcome.hpp"

namespace atomesh::sim::sparc {

struct Launch {
  std::shared_ptr<const Executable> executable;
  std::vector<std::string> arguments;  ///< The first is the program's name.
  bool fast_forwards = false;
  bool skips_waits = true;                 ///< On the RTL.
  const Checkpoint* checkpoint = nullptr;  ///< Takes the place of the set-up.
  /// Called once the program has been fast-forwarded to its first region, or to its end. The
  /// process is null in the latter case.
  std::function<void(const Process*, std::uint64_t instructions)> after_set_up;
  std::function<void(Process&)> observe;  ///< If set, it is called before the first instruction.
};

/// `simulate` runs a workload on the RTL. A program that fails, or exits with a status other than
/// 0, is `wrong`.
tb::Outcome launch(const Launch& program, const gen::System& system, const tb::Platform& platform,
                   const Console& console, const FastForward& limits,
                   const std::function<tb::Outcome(tb::Workload)>& simulate, ProgramResult& result);

}  // namespace atomesh::sim::sparc
