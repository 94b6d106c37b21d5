// The driver's messages about cores.
#pragma once

#include <string>
#include <vector>

#include "tb/driver/core_state.hpp"

namespace atomesh::tb {

/// "bank.stream:12 (end): core 3", or "core 3" without a program.
std::string core_label(CoreId core, const Program* program);

/// Why the run cannot continue after the core's response, which is an error. `log_bytes` is the
/// present size of the core's log.
std::string explain_error(CoreId core, const CoreState& state, const Platform& platform,
                          Address log_bytes);

/// Who waits for what: an indented line for each core that has not ended, and for each unit of the
/// design that waits. Long lists are cut. Each line comes after a newline of its own.
std::string describe_waits(const std::vector<CoreState>& cores, const Design& design);

}  // namespace atomesh::tb
