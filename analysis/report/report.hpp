// A recording as files for people to look at. docs/reference/views.md describes both.
#pragma once

#include <ostream>

#include "analysis/recording/recording.hpp"

namespace atomesh::analysis {

/// How many stories a recording should have for its report.
inline constexpr std::size_t kReportStories = 2000;

/// One HTML file that needs no other. A long run is summarized, and the page then says so.
void write_report(const Recording& recording, std::ostream& out);

/// The whole timeline in Chrome's trace format, with a microsecond for each cycle.
void write_chrome_trace(const Recording& recording, std::ostream& out);

/// Where an abort's arrow leaves its winner: the cycle of its conflict, or else of its doom.
Cycle struck(const Abort& abort);

}  // namespace atomesh::analysis
