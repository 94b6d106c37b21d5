// The driver's messages about cores.
#pragma once

#include <string>
#include <vector>

#include "tb/driver/core_state.hpp"

namespace atomesh::tb {

/// "bank.stream:12 (end): core 3", or "core 3" without a program.
std::string who(CoreId core, const Program* program);

/// Why a run cannot go on after this answer, which is an error.
std::string explain_error(CoreId core, const CoreState& state, const Platform& platform);

/// Who waits for what: an indented line for each core that has not ended, and for each unit of the
/// design that waits. Long lists are cut. Each line comes after a newline of its own.
std::string describe_waits(const std::vector<CoreState>& cores, const Design& design);

}  // namespace atomesh::tb
