// What Yosys is given, to synthesize a system for a family or a board.
#pragma once

#include <optional>

#include "flows/board/boards.hpp"
#include "flows/synth/targets.hpp"
#include "gen/config/system.hpp"
#include "gen/emit/files.hpp"

namespace atomesh::flows::synth {

/// What is built: a bare system, a board's self-test, or a board's SoC. Paths start from the
/// design's folder.
struct Subject {
  std::string name;
  std::string file_list;
  std::string counted_module;  ///< The module of `counted.json` whose cells count.
  std::string pins;            ///< A board's, for nextpnr.
  std::string bitstream;       ///< A board's, in Synthesis::folder().
};

struct Synthesis {
  gen::System system;
  Target target;
  std::optional<board::Board> board;  ///< With one, all that it holds is built and counted:
  bool with_cpus = false;             ///< the cluster in LiteX's SoC, or else the self-test.
  unsigned clock_mhz = 60;

  /// Where the tools' files go, from the design's folder. It ends in a slash.
  [[nodiscard]] std::string folder() const;

  [[nodiscard]] Subject subject() const;

  /// `yosys.ys` and what it needs besides `design`, by their names in folder(). Run from the
  /// design's folder, it writes `counted.json` there, and `netlist.json` if the family has nextpnr.
  [[nodiscard]] gen::Files inputs(const gen::Files& design) const;
};

}  // namespace atomesh::flows::synth
