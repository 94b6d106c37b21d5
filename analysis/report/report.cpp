#include "analysis/report/report.hpp"

#include <algorithm>
#include <map>

#include "analysis/report/page_data.hpp"

namespace atomesh::analysis {

/// The files of page/, by name.
const std::map<std::string_view, std::string_view>& page_files();

namespace {

/// Without a `<`, no text can end the script element that holds it, or open a comment there.
void write_inert(std::string_view json, std::ostream& out) {
  for (std::size_t at = json.find('<'); at != std::string_view::npos; at = json.find('<')) {
    out << json.substr(0, at) << "\\u003c";
    json.remove_prefix(at + 1);
  }
  out << json;
}

}  // namespace

Cycle struck(const Abort& abort) {
  return abort.conflicts.empty() ? abort.doomed
                                 : std::min(abort.conflicts.front().cycle, abort.doomed);
}

void write_report(const Recording& recording, std::ostream& out) {
  // The page has {{NAME}} where a file goes, and {{data}} for the run.
  std::string_view page = page_files().at("page.html");
  for (std::size_t open = page.find("{{"); open != std::string_view::npos; open = page.find("{{")) {
    const std::size_t close = page.find("}}", open);
    const std::string_view slot = page.substr(open + 2, close - open - 2);
    out << page.substr(0, open);
    if (slot == "data") {
      write_inert(page_data(recording), out);
    } else {
      out << page_files().at(slot);
    }
    page.remove_prefix(close + 2);
  }
  out << page;
}

}  // namespace atomesh::analysis
