// What the report's page shows of a recording.
#pragma once

#include <string>

#include "analysis/recording/recording.hpp"

namespace atomesh::analysis {

/// As JSON, for page/run.js. Bytes that are not UTF-8 become U+FFFD.
std::string page_data(const Recording& recording);

}  // namespace atomesh::analysis
