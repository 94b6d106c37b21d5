// The generator: a pure function from a system's description to named texts.
#pragma once

#include "gen/config/system.hpp"
#include "gen/emit/files.hpp"
#include "gen/hardware/hardware.hpp"

namespace atomesh::gen {

/// The header, and every module and include file, by file name, with the default prefix. Throws
/// std::invalid_argument for a protocol under which the planes could deadlock.
Files generate_rtl(const Hardware& hardware);

/// Renames modules and macros.
std::string with_prefix(std::string original, const std::string& prefix);

/// All that `gen` writes but the description and the manifest, with the system's prefix.
Files generate(const System& system);

}  // namespace atomesh::gen
