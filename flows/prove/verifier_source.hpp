// Edits of the C that Rumur writes.
#pragma once

#include <string>

namespace atomesh::flows::prove {

/// Rumur reads and writes each packed field with code for up to 64 bits, in which a search spends
/// half of its time. This adds a path for fields of up to a byte, which is small enough to inline.
std::string with_fast_fields(std::string source);

/// Murphi has no input. So the function that selects the mutant is made to return a number from the
/// environment. Throws ToolError if the source has no such function.
std::string with_selection(std::string source);

}  // namespace atomesh::flows::prove
