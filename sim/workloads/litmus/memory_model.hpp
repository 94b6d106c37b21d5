// The outcomes that a memory model allows, found by trying every order on an abstract machine.
#pragma once

#include <set>

#include "sim/workloads/litmus/shape.hpp"

namespace atomesh::sim::litmus {

enum class MemoryModel : std::uint8_t {
  Tso,  ///< Each thread's plain stores wait in a queue, from which its own loads are served.
  Sc,   ///< They go straight to memory.
};

/// Under both models, everything but a load or a store waits for the queue to empty, a transaction
/// runs with nothing in between, and an `sc` may always fail.
std::set<Values> allowed_outcomes(const Shape& shape, MemoryModel model);

}  // namespace atomesh::sim::litmus
