// What a flow found, for people and for programs.
#pragma once

#include "flows/synth/synth_flow.hpp"

namespace atomesh::flows::synth {

std::string flow_summary(const Synthesis& synthesis, const FlowResult& result);

std::string flow_json(const Synthesis& synthesis, const FlowResult& result);

}  // namespace atomesh::flows::synth
