// What Yosys is given, to synthesize a system for a family or a board.
#pragma once

#include <optional>

#include "flows/synth/targets.hpp"
#include "gen/config/system.hpp"
#include "gen/emit/files.hpp"

namespace atomesh::flows::synth {

struct Synthesis {
  gen::System system;
  Target target;
  std::optional<Board> board;  ///< With one, the whole self-test is built and counted.
  unsigned clock_mhz = 60;

  /// Where the tools' files go, from the design's folder. It ends in a slash.
  [[nodiscard]] std::string folder() const;

  /// The module of `counted.json` whose cells count.
  [[nodiscard]] std::string counted_module() const;

  /// `yosys.ys` and what it needs besides `design`, by their names in folder(). Run from the
  /// design's folder, it writes `counted.json` there, and `netlist.json` if the family has nextpnr.
  [[nodiscard]] gen::Files inputs(const gen::Files& design) const;
};

}  // namespace atomesh::flows::synth
