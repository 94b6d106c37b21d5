// atomesh_top: the netlist as Verilog.
#pragma once

#include <string>

#include "gen/hardware/netlist.hpp"

namespace atomesh::gen {

inline constexpr std::string_view kTopModule = "atomesh_top";

/// The top as users see it.
Interface top_interface(const System& system);

/// The ports that the top gains when ATOMESH_HARNESS is defined: `stall_i`, with a bit for each
/// link, and `observe_o`, with each unit's observation port at its observation_offsets().
std::vector<Port> harness_ports(const Netlist& netlist);

/// One for each unit, and the total after them. Those of caches and banks start at whole words.
std::vector<unsigned> observation_offsets(const Netlist& netlist);

std::string emit_top(const Hardware& hardware, const Netlist& netlist);

}  // namespace atomesh::gen
