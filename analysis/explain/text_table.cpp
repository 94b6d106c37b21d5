#include "analysis/explain/text_table.hpp"

#include <algorithm>

namespace atomesh::analysis {
namespace {

/// In characters of UTF-8.
std::size_t width_of(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](unsigned char byte) { return byte >> 6 != 2; }));
}

}  // namespace

std::string columns(std::string_view sides, const std::vector<Cells>& rows) {
  std::vector<std::size_t> widths(sides.size());
  for (const Cells& row : rows) {
    for (std::size_t at = 0; at < row.size(); ++at)
      widths[at] = std::max(widths[at], width_of(row[at]));
  }
  std::string text;
  for (const Cells& row : rows) {
    for (std::size_t at = 0; at < row.size(); ++at) {
      if (widths[at] == 0) continue;
      const std::string padding(widths[at] - width_of(row[at]), ' ');
      text += "  " + (sides[at] == '<' ? row[at] + padding : padding + row[at]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace atomesh::analysis
