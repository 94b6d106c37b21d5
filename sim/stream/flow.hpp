// Follows a block's branches without running it.
#pragma once

#include <optional>

#include "sim/stream/code.hpp"

namespace atomesh::sim::stream {

/// Refuses a block whose nesting is wrong whichever way its branches go. A mistake that depends on
/// them is left to the run.
void check_nesting(const Block& block, const Source& source);

/// The `end` that closes the outermost transaction, looking on from instruction `from` at `depth`.
/// Where paths fork, the one that does not take the branch comes first.
std::optional<std::uint32_t> find_outermost_end(const Block& block, std::uint32_t from,
                                                unsigned depth);

}  // namespace atomesh::sim::stream
