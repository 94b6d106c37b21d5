// What requests and snoop responses carry for a conflict policy: only the inputs that its module
// names.
#pragma once

#include "gen/config/system.hpp"
#include "gen/hardware/bit_layout.hpp"

namespace atomesh::gen {

/// A request's conflict metadata. A field that the policy does not name has no bits.
Layout metadata_layout(const System& system);

/// Bits of a loser's priority that go back to the winner.
unsigned loser_priority_width(const System& system);

}  // namespace atomesh::gen
