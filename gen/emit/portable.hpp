// Prepares Verilog for a user's design, in which the include path and the timescale are theirs.
#pragma once

#include <string>
#include <string_view>

#include "gen/emit/files.hpp"

namespace atomesh::gen {

/// The header again, as a source that each list names first. Tools that read a list as one
/// compilation unit then need no include path.
inline constexpr std::string_view kHeaderSource = "atomesh_defs.v";

/// The source with the text of each file that it includes from `rtl`, but for the header, which it
/// includes only if no earlier source has, and the memory image. It declares a timescale for tools
/// that warn of a module without one.
std::string portable_source(std::string_view source, const Files& rtl);

/// The same, but the timescale stays in force, so that a later file with no timescale of its own
/// has its delays in the same unit as the testbench's clock.
std::string portable_testbench(std::string_view source, const Files& rtl);

/// Whether portable_source() leaves no need for this file of `rtl`.
bool is_inlined(std::string_view file);

}  // namespace atomesh::gen
