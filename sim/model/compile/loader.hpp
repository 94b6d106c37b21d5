// Gives a model its compiled modules.
#pragma once

#include "sim/model/engine/compiled.hpp"
#include "sim/model/model.hpp"

namespace atomesh::sim {

/// Loads the run-time library and a module for each of `compiled.interfaces`, building what the
/// cache lacks. Throws ToolError if that fails. If the system has the user's Verilog, `rtl` is
/// only what the harness adds to that.
void load_modules(Compiled& compiled, gen::Files rtl, const ModelOptions& options);

}  // namespace atomesh::sim
