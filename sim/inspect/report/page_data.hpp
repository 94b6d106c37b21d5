// What the report's page shows of a recording.
#pragma once

#include <string>

#include "sim/inspect/recording.hpp"

namespace atomesh::sim::inspect {

/// As JSON, for page/run.js. Bytes that are not UTF-8 become U+FFFD.
std::string page_data(const Recording& recording);

}  // namespace atomesh::sim::inspect
