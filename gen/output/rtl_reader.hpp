// Reads the files that a design's lists name, and those that these include.
#pragma once

#include <filesystem>
#include <string>

#include "gen/config/user_rtl.hpp"
#include "gen/output/manifest.hpp"

namespace atomesh::gen {

/// Whether to read the self-test and the constraints under board/ too.
enum class BoardFiles : bool { Omit, Read };

/// `generated` is the folder's manifest. Throws std::invalid_argument, with the list's line, for a
/// file that is missing.
UserRtl read_user_rtl(const std::filesystem::path& folder, const Digests& generated,
                      const std::string& prefix, BoardFiles board);

}  // namespace atomesh::gen
