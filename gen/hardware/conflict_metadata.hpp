// What travels with requests and replies for a conflict policy: just what its module names.
#pragma once

#include "gen/config/system.hpp"
#include "gen/hardware/bit_layout.hpp"

namespace atomesh::gen {

/// A requester's card. A field that the policy never asks about has no bits.
Layout metadata_layout(const System& system);

/// Bits of a loser's priority that go back to the winner.
unsigned loser_priority_width(const System& system);

}  // namespace atomesh::gen
