// What a flow found, for people and for programs.
#pragma once

#include "sim/synth/flow.hpp"

namespace atomesh::sim {

std::string flow_summary(const gen::Synthesis& synthesis, const FlowResult& result);

std::string flow_json(const gen::Synthesis& synthesis, const FlowResult& result);

}  // namespace atomesh::sim
