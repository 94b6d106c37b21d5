// How long a healthy system may keep a core waiting, which sets the watchdog's timeouts.
#pragma once

#include "gen/config/system.hpp"
#include "tb/driver/driver.hpp"

namespace atomesh::sim {

tb::Slowness slowness_of(const gen::System& system, unsigned stall_percent);

}  // namespace atomesh::sim
