// The generator: a pure function from a system's description to named texts.
#pragma once

#include "gen/config/system.hpp"
#include "gen/emit/files.hpp"
#include "gen/hardware/netlist.hpp"

namespace atomesh::gen {

inline constexpr std::string_view kHeaderFile = "atomesh_defs.vh";

/// The header and every module below the top, by file name, with the default prefix. Throws
/// std::logic_error for a protocol under which the planes could deadlock.
Files generate_units(const Hardware& hardware);

/// The same with the top.
Files generate_rtl(const Hardware& hardware, const Netlist& netlist);

/// Renames modules and macros.
std::string with_prefix(std::string original, const std::string& prefix);

/// All that `gen` writes but the description and the manifest, with the system's prefix.
Files generate(const System& system);

}  // namespace atomesh::gen
