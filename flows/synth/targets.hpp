// The FPGA families that synthesis knows.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace atomesh::flows::synth {

/// What one of a family's primitives takes up.
struct Primitive {
  enum class Role : std::uint8_t {
    Lut,     ///< One level of logic.
    Link,    ///< A carry chain or a slice's multiplexer: paths pass it, and it is no level.
    LutRam,  ///< One level, from its read address.
    FlipFlop,
    BlockRam,
    Clocking,  ///< Or a part of a pin.
  };

  std::string type_start;  ///< The first entry with which a cell's type starts counts.
  Role role;
  unsigned size;  ///< In flip-flops or block RAMs for those roles, and else in LUTs.
};

struct Part {
  std::string name;
  unsigned luts;
  unsigned block_rams;
};

struct Target {
  std::string name;
  std::string mapping;  ///< Yosys commands, in which {top} is the top module.
  std::vector<Primitive> primitives;
  Part part;
  std::vector<std::string> nextpnr;  ///< Empty if there is none for the family.
  std::string nextpnr_source;        ///< How to install it.
};

const std::vector<Target>& targets();

/// Says that a part has too few of something, or is empty.
std::string shortage(std::string_view what, unsigned long needed, unsigned long present);

}  // namespace atomesh::flows::synth
