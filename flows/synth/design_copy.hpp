// The copy of the user's Verilog, System::rtl, on which the tools work.
#pragma once

#include <filesystem>

#include "flows/synth/yosys_script.hpp"

namespace atomesh::flows::synth {

/// Its files and lists. Throws std::invalid_argument if the design lacks the cluster that
/// `synthesis` asks for.
gen::Files design_copy(const Synthesis& synthesis);

/// Throws std::invalid_argument if writing a copy in `folder` could touch the design.
void require_apart(const gen::UserRtl& rtl, const std::filesystem::path& folder);

}  // namespace atomesh::flows::synth
