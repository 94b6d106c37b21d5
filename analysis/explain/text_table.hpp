// Tables for the terminal.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace atomesh::analysis {

using Cells = std::vector<std::string>;

/// `sides` has a < (align left) or a > (align right) for each column. An empty column is left out.
std::string columns(std::string_view sides, const std::vector<Cells>& rows);

}  // namespace atomesh::analysis
