// Writes a recording as an HTML report or a Chrome trace. docs/reference/views.md describes both.
#pragma once

#include <ostream>

#include "analysis/recording/recording.hpp"

namespace atomesh::analysis {

/// How many event traces a recording should keep for its report.
inline constexpr std::size_t kReportEventTraces = 2000;

/// One HTML file that needs no other. A long run is summarized, and the page then says so.
void write_report(const Recording& recording, std::ostream& out);

/// The whole timeline in Chrome's trace format, with a microsecond for each cycle.
void write_chrome_trace(const Recording& recording, std::ostream& out);

}  // namespace atomesh::analysis
