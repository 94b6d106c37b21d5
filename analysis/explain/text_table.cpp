#include "analysis/explain/text_table.hpp"

#include <algorithm>

namespace atomesh::analysis {

std::string columns(std::string_view sides, const std::vector<Cells>& rows) {
  std::vector<std::size_t> widths(sides.size());
  for (const Cells& row : rows) {
    for (std::size_t at = 0; at < row.size(); ++at)
      widths[at] = std::max(widths[at], row[at].size());
  }
  std::string text;
  for (const Cells& row : rows) {
    for (std::size_t at = 0; at < row.size(); ++at) {
      if (widths[at] == 0) continue;
      const std::string padding(widths[at] - row[at].size(), ' ');
      text += "  " + (sides[at] == '<' ? row[at] + padding : padding + row[at]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace atomesh::analysis
