// What a stream may ask of a platform. The same rules apply before the run, to what the text
// shows, and during it, to what is computed.
#pragma once

#include <optional>
#include <string>

#include "sim/streams/code.hpp"

namespace atomesh::sim::stream {

/// A message that says what is wrong and what is allowed. Nothing if the rule is met.
using RuleError = std::optional<std::string>;

inline constexpr std::string_view kUnclosedBegin =
    "the block ends inside this transaction; every path from a `begin` must reach an `end`";

RuleError check_address(const tb::Platform& platform, tb::Address address, unsigned size);

/// For the operand of `logaddr` or `logsize`. Any other request passes.
RuleError check_log_operand(const tb::Platform& platform, tb::Op op, tb::Word operand);

RuleError check_log_extent(const tb::Platform& platform, tb::Address start, tb::Address size);

/// The nesting depths at which an instruction may run.
struct Depths {
  unsigned least = 0;
  unsigned most = 0;
  bool operator==(const Depths&) const = default;
};

/// Fails only if the instruction is illegal at every one of the depths.
RuleError check_depth(const Instruction& instruction, Depths depths);

}  // namespace atomesh::sim::stream
