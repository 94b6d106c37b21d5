// Searches for an order of effects that share a cycle and some words.
#pragma once

#include "tb/check/effect.hpp"

namespace atomesh::tb::check {

/// `effects`, which come by line, in an order in which each read holds and each core keeps to TSO.
/// Failing that, the longest such start, and then the rest. Throws if the search gets too long.
Effects search_order(const Effects& effects, const Memory& memory);

}  // namespace atomesh::tb::check
