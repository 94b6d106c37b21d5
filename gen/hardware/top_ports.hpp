// The ports of atomesh_top, at its default parameters.
#pragma once

#include <string_view>
#include <vector>

#include "gen/hardware/netlist.hpp"

namespace atomesh::gen {

inline constexpr std::string_view kTopModule = "atomesh_top";

/// The top as users see it.
Interface top_interface(const System& system);

/// The top when ATOMESH_HARNESS is defined. It gains `stall_i` and `moved_o`, in which each link
/// has its Link::stall_bit, and `observe_o`, with each unit's observation port at its
/// observation_offsets().
Interface harness_interface(const System& system, const Netlist& netlist);

/// One for each unit, and the total after them. Those of caches and banks start at whole words.
std::vector<unsigned> observation_offsets(const Netlist& netlist);

}  // namespace atomesh::gen
