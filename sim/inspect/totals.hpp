// The parts of a Recording that follow from the others, or from the system alone.
#pragma once

#include "gen/hardware/hardware.hpp"
#include "sim/inspect/recording.hpp"

namespace atomesh::sim::inspect {

/// The links of the netlist, in its order, with no flits yet.
std::vector<LinkLoad> links_of(const gen::Hardware& hardware);

/// Fills in the hot lines, the rivalries and the texts of the rows. `stalls` is by line.
void add_totals(Recording& recording, const gen::Hardware& hardware,
                const std::map<Address, Cycle>& stalls);

}  // namespace atomesh::sim::inspect
