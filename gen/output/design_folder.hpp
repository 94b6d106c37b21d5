// The system in a folder that `gen` wrote, with its Verilog as the user has edited it.
#pragma once

#include <filesystem>

#include "gen/config/settings.hpp"
#include "gen/output/rtl_reader.hpp"

namespace atomesh::gen {

/// The result has System::rtl. Its sizes follow the parameters' defaults in the header.
///
/// Throws std::invalid_argument unless the folder holds a design whose encodings and rows are this
/// version's, and whose description, policy and protocol are still those of its Verilog.
System read_design(const std::filesystem::path& folder, BoardFiles board = BoardFiles::Omit);

/// The design, if the user's settings agree with it. Else throws std::invalid_argument.
/// `settings.base` is ignored. A run loads the memory image, so only that may differ.
System design_under(const System& design, Settings settings);

}  // namespace atomesh::gen
