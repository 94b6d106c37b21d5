// What goes with the RTL into a design's folder, for other people's tools.
#pragma once

#include "gen/config/system.hpp"
#include "gen/emit/files.hpp"

namespace atomesh::gen {

/// The self-test connects core ports, and has nothing to put on any other.
bool has_self_test(const System& system);

/// units/, board/ and the FuseSoC core, with the default prefix.
/// `rtl` has the files of rtl/ by name.
Files package(const System& system, const Files& rtl);

}  // namespace atomesh::gen
