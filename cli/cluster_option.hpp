// The flag --cpu, and the system of a cluster.
#pragma once

#include <string>

#include "cli/command.hpp"

namespace atomesh::cli {

Parameter cpu_parameter(const std::string& help, bool required = false);

/// The user's settings over the cluster's defaults.
gen::System cluster_system(const Arguments& arguments);

}  // namespace atomesh::cli
