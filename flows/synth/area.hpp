// Counts a synthesized netlist, in all and by kind of unit.
#pragma once

#include <istream>

#include "flows/synth/yosys_script.hpp"

namespace atomesh::flows::synth {

struct Area {
  unsigned luts = 0;  ///< With those that serve as RAM.
  unsigned ram_luts = 0;
  unsigned flip_flops = 0;
  unsigned block_rams = 0;
  unsigned logic_depth = 0;  ///< The most LUTs on a path that ends here.
};

struct Share {
  std::string kind;
  unsigned units = 0;
  Area area;  ///< Of all of them together.
};

struct Utilization {
  Area total;
  std::vector<Share> shares;  ///< Cache, bank, router or bus, and other. They add up to the total.
};

/// Reads Yosys's JSON. The netlist is flat, so a cell goes to the unit that names it or its output,
/// and else to the nearest that it feeds. Throws std::runtime_error for a cell of unknown type.
Utilization take_utilization(const Synthesis& synthesis, std::istream& json);

}  // namespace atomesh::flows::synth
