// A Simulation on either engine.
#pragma once

#include <memory>

#include "sim/model/engine/compiled.hpp"
#include "sim/model/simulation.hpp"

namespace atomesh::sim {

std::unique_ptr<Simulation> start_simulation(std::shared_ptr<const Compiled> compiled,
                                             const StartOptions& options);

}  // namespace atomesh::sim
