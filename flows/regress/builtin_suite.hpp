// The suite that `atomesh regress` runs by default: builtin.toml.
#pragma once

#include "gen/config/settings.hpp"

namespace atomesh::flows {

gen::Toml builtin_suite();

}  // namespace atomesh::flows
