// Runs a block of a stream on one core.
#pragma once

#include <memory>
#include <optional>

#include "sim/stream/code.hpp"

namespace atomesh::sim::stream {

/// `block` belongs to `stream`, which all cores share. The `final` lines run with no `core`.
std::unique_ptr<tb::Program> interpret(std::shared_ptr<const Stream> stream, const Block& block,
                                       std::optional<tb::CoreId> core);

}  // namespace atomesh::sim::stream
