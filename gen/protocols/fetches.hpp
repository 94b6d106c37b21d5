// The rows that let an instruction cache read what the data caches have stored.
#pragma once

#include "gen/protocols/protocol.hpp"

namespace atomesh::gen {

/// Extends a protocol with the rows for instruction fetches.
Protocol with_fetches(const Protocol& protocol, const System& system);

}  // namespace atomesh::gen
