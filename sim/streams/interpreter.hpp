// Runs a block of a stream on one core.
#pragma once

#include <memory>
#include <optional>

#include "sim/streams/control_flow.hpp"

namespace atomesh::sim::stream {

/// What all the cores that run one block share.
struct Script {
  Script(std::shared_ptr<const Stream> owner, const Block& part)
      : stream(std::move(owner)), block(part), ends(part) {}

  std::shared_ptr<const Stream> stream;
  const Block& block;
  EndFinder ends;
};

/// `core` is empty for the block of `final` lines.
std::unique_ptr<tb::Program> interpret(std::shared_ptr<Script> script,
                                       std::optional<tb::CoreId> core);

}  // namespace atomesh::sim::stream
