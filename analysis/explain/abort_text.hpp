// The text that explains an abort or a hang, for both the terminal and the HTML report.
#pragma once

#include <string>
#include <vector>

#include "analysis/recording/recording.hpp"

namespace atomesh::analysis {

/// One point of an explanation: the label "sharing", and the text "false sharing: ...". The text
/// may have several lines, and may contain users' text.
struct Point {
  std::string label;
  std::string text;
};

/// What happened, in one sentence.
std::string headline(const Recording& recording, const Abort& abort);

/// The cause, the line, both accesses, the other transaction, the sharing, the table rows, the
/// reason and the cost, as far as the abort has them. It needs no event trace.
std::vector<Point> points(const Recording& recording, const Abort& abort);

/// A point that says who waits for whom, and then one for each core of the hang.
std::vector<Point> points(const Recording& recording, const Hang& hang);

}  // namespace atomesh::analysis
