// The part of a design's Verilog that one module needs, and nothing that could differ besides.
#pragma once

#include <string>

#include "gen/emit/files.hpp"
#include "gen/hardware/hardware.hpp"

namespace atomesh::sim {

/// `top` and every module below it, with a header of just the macros that they use.
gen::Files sources_of(const gen::Files& rtl, const std::string& top);

/// The same for a cache, a bank or a part of the network. Its parameter list keeps only the
/// parameters that its sources name, as constants, so that systems which differ in others share it.
gen::Files unit_sources(const gen::Hardware& hardware, gen::Files rtl, const std::string& unit);

}  // namespace atomesh::sim
