// What has become of one mutant.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "gen/table/table_mutant.hpp"
#include "tb/driver/outcome.hpp"

namespace atomesh::flows::mutate {

/// Up to `Proof`, these say what has killed the mutant.
enum class Fate : std::uint8_t {
  Assertion,  ///< Of the RTL.
  Checker,    ///< The history checker, the final check, or the driver's rules of the port.
  Workload,   ///< A workload's own check, or a stream's.
  Watchdog,
  Proof,
  Harmless,  ///< No run fails, and the proof holds.
  Survived,
};

constexpr bool is_kill(Fate fate) { return fate <= Fate::Proof; }

/// "assertion", "checker" and so on.
std::string_view name(Fate fate);

/// The check that has failed a run of this workload; `Survived` if none has.
Fate fate_of(const tb::Outcome& outcome, const std::string& workload);

struct Trial {
  gen::TableMutant mutant;
  Fate fate = Fate::Survived;
  std::string where;    ///< The command of the run that killed it, or the model of its proof.
  std::string message;  ///< That of the failed check, or why a survivor has no proof.
  bool changes_a_run = false;  ///< Some run looks up a case in which it does something else.
  bool changes_cycles = false;
};

using Trials = std::vector<Trial>;

/// Those that are neither killed nor proved harmless.
std::vector<Trial*> survivors(Trials& trials);

}  // namespace atomesh::flows::mutate
