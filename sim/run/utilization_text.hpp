// How busy the banks, the links and the DRAM were, as a result shows it.
#pragma once

#include <string>

#include <nlohmann/json_fwd.hpp>

#include "gen/config/system.hpp"
#include "tb/driver/outcome.hpp"

namespace atomesh::sim {

/// Adds the keys `l2` and `utilization`, if the design has reported any.
void add_utilization_keys(const gen::System& system, const tb::Outcome& outcome,
                          nlohmann::ordered_json& json);

/// Lines of a summary: the busiest bank and link, and with DRAM its port and the L2.
std::string utilization_summary(const gen::System& system, const tb::Outcome& outcome);

}  // namespace atomesh::sim
