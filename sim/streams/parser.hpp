// Turns the text of a stream into blocks of instructions.
#pragma once

#include "sim/streams/code.hpp"

namespace atomesh::sim::stream {

/// Throws std::invalid_argument at the first mistake that the text alone shows.
Stream parse(Source source, const tb::Platform& platform);

}  // namespace atomesh::sim::stream
