// Places and routes a netlist with nextpnr or Vivado, and packs a board's bitstream.
#pragma once

#include "flows/synth/tool_runner.hpp"

namespace atomesh::flows::synth {

class Placer {
 public:
  /// Finds the tools, so that nobody waits for Yosys to learn that the next one is missing.
  explicit Placer(const FlowOptions& options);

  /// Adds to the result of synthesis.
  void place(const ToolRunner& tools, FlowResult& result) const;

 private:
  void place_with_nextpnr(const ToolRunner& tools, FlowResult& result) const;
  void place_with_vivado(const ToolRunner& tools, const board::Board& board,
                         FlowResult& result) const;

  const Synthesis& synthesis_;
  std::uint64_t seed_;
  std::string nextpnr_;
  std::string packer_;
};

}  // namespace atomesh::flows::synth
