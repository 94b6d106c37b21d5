// The recipe for a module of the user's own Verilog, System::rtl.
#pragma once

#include "sim/model/compile/recipe.hpp"

namespace atomesh::sim {

/// Whether the user has changed the banks' RAM, or how it is used. The model then has that RAM
/// itself, which takes host memory, and cycles to clear.
bool has_edited_ram(const gen::System& system);

/// All the design's sources, as they are, and after them the harness's own `extra` ones. Building
/// it throws std::invalid_argument, with the user's file and line, for an error in the Verilog, and
/// for a top whose ports or sizes are not the system's.
Recipe user_recipe(const gen::System& system, const gen::Files& extra, gen::Interface module,
                   Waves waves);

}  // namespace atomesh::sim
