#include "analysis/report/report.hpp"

#include <algorithm>
#include <map>

#include "analysis/report/page_data.hpp"
#include "support/deflate_base64.hpp"

namespace atomesh::analysis {

/// The files of page/, by name.
const std::map<std::string_view, std::string_view>& page_files();

void write_report(const Recording& recording, std::ostream& out) {
  // The page has {{NAME}} where a file goes, and {{data}} for the run. In base64, no text of the
  // run can end the element that holds it.
  std::string_view page = page_files().at("page.html");
  for (std::size_t open = page.find("{{"); open != std::string_view::npos; open = page.find("{{")) {
    const std::size_t close = page.find("}}", open);
    const std::string_view slot = page.substr(open + 2, close - open - 2);
    out << page.substr(0, open);
    if (slot == "data") {
      out << support::deflate_base64(page_data(recording));
    } else {
      out << page_files().at(slot);
    }
    page.remove_prefix(close + 2);
  }
  out << page;
}

}  // namespace atomesh::analysis
