// The parts of a Recording that follow from the others, or from the system alone.
#pragma once

#include "analysis/recording/recording.hpp"
#include "gen/hardware/hardware.hpp"

namespace atomesh::analysis {

/// Fills in the hot lines, the aborts for each pair of cores, and the texts of the table rows.
/// `stalls` is by line.
void add_totals(Recording& recording, const gen::Hardware& hardware,
                const std::map<Address, Cycle>& stalls);

}  // namespace atomesh::analysis
