// What `atomesh explain --json` writes. docs/reference/views.md describes it.
#pragma once

#include <string>

#include "analysis/recording/recording.hpp"

namespace atomesh::analysis {

/// The whole profile: no list is cut short.
std::string profile_json(const Recording& recording);

}  // namespace atomesh::analysis
