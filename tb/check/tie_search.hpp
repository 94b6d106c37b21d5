// Searches for an order of effects that share a cycle and some words.
#pragma once

#include "tb/check/effect.hpp"

namespace atomesh::tb::check {

/// Reorders `effects`, which are sorted by line, so that every read gets its value and every core
/// obeys TSO. If there is no such order, returns the longest valid prefix and then the rest. Throws
/// if the search takes too long.
Effects search_order(const Effects& effects, const Memory& memory);

}  // namespace atomesh::tb::check
