// Takes a system through Yosys, and on through nextpnr or Vivado.
#pragma once

#include "flows/synth/flow_options.hpp"

namespace atomesh::flows::synth {

/// Throws ToolError if a tool is missing or fails, and std::invalid_argument for a folder that
/// cannot be used.
FlowResult run_flow(const FlowOptions& options);

}  // namespace atomesh::flows::synth
