// The banks' first contents, as Verilog that atomesh_ram includes.
#pragma once

#include <string>

#include "gen/hardware/hardware.hpp"

namespace atomesh::gen {

inline constexpr std::string_view kImageFile = "atomesh_memory_init.vh";

/// Assignments and not $readmemh, whose file each tool would look for in another folder.
std::string emit_memory_init(const Hardware& hardware);

/// Initial blocks that put the whole image in an array `words`. Empty without an image.
std::string emit_image_words(const System& system);

}  // namespace atomesh::gen
