// What a stream may ask of a platform. The same rules apply before the run, to what the text
// shows, and during it, to what is computed.
#pragma once

#include <optional>
#include <string>

#include "sim/streams/code.hpp"

namespace atomesh::sim::stream {

/// What is wrong and what is allowed, or nothing.
using Objection = std::optional<std::string>;

inline constexpr std::string_view kUnclosedBegin =
    "the block ends inside this transaction; every path from a `begin` must reach an `end`";

Objection check_address(const tb::Platform& platform, tb::Address address, unsigned size);

/// For the operand of `logaddr` or `logsize`. Any other request passes.
Objection check_log_operand(const tb::Platform& platform, tb::Op op, tb::Word operand);

Objection check_log_extent(const tb::Platform& platform, tb::Address start, tb::Address size);

/// The nesting depths at which an instruction may run.
struct Depths {
  unsigned least = 0;
  unsigned most = 0;
  bool operator==(const Depths&) const = default;
};

/// Objects if the instruction is wrong at every one of the depths.
Objection check_depth(const Instruction& instruction, Depths depths);

}  // namespace atomesh::sim::stream
