// What a user's own testbench needs: the monitor, the top with named ports, and the cocotb driver.
#pragma once

#include "gen/config/system.hpp"
#include "gen/emit/files.hpp"

namespace atomesh::gen {

/// Files of tb/, by path, with the default prefix.
Files bench_files(const System& system);

}  // namespace atomesh::gen
