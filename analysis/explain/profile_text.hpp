// A profile's tables, for the terminal.
#pragma once

#include <string>

#include "analysis/profile/profile.hpp"

namespace atomesh::analysis {

/// The costliest transactions, data and groups of aborts. Each table follows an empty line, and one
/// that would have no rows is left out.
std::string profile_text(const Recording& recording, const Profile& profile);

}  // namespace atomesh::analysis
