// A recording's aborts in words, for the terminal and for the report alike.
#pragma once

#include <string>
#include <vector>

#include "analysis/recording/recording.hpp"

namespace atomesh::analysis {

/// One point of an explanation: "sharing", and "false sharing: ...". The text may have several
/// lines, and has users' text in it.
struct Point {
  std::string label;
  std::string text;
};

/// "1 cycle", "2 cycles".
std::string counted(std::uint64_t count, std::string_view noun);

/// What happened, in one sentence.
std::string headline(const Recording& recording, const Abort& abort);

/// The cause, the line, both accesses, the other transaction, the sharing, the rows, the reason
/// and the cost, as far as the abort has them. It needs no story.
std::vector<Point> points(const Recording& recording, const Abort& abort);

/// A point for each core of a hang, after one for who waits for whom.
std::vector<Point> points(const Recording& recording, const Hang& hang);

}  // namespace atomesh::analysis
