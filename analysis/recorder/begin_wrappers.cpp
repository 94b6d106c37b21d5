#include "analysis/recorder/begin_wrappers.hpp"

namespace atomesh::analysis {

// If no function of the `begin` is found at the `end`, a backtrace is too short to tell anything.
void BeginWrappers::learn(const Frames& begin, const Frames& end) {
  std::set<std::string> functions;
  std::set<std::optional<tb::Address>> calls;
  for (const auto& [lines, called_at] : end) {
    for (const ProgramObserver::Line& line : lines) functions.insert(line.function);
    if (called_at) calls.insert(called_at);
  }
  std::set<std::string> returned;
  for (const auto& [lines, called_at] : begin) {
    if (lines.empty()) continue;
    const bool is_in_tail_call =
        calls.contains(called_at) && !functions.contains(lines.back().function);
    for (const auto& [site, function] : lines) {
      if (is_in_tail_call || functions.contains(function)) return sites_.merge(returned);
      returned.insert(site);
    }
  }
}

std::optional<std::string> BeginWrappers::site_of(const Frames& begin) const {
  for (const Frame& frame : begin) {
    for (const ProgramObserver::Line& line : frame.lines) {
      if (!sites_.contains(line.site)) return line.site;
    }
  }
  return std::nullopt;
}

}  // namespace atomesh::analysis
