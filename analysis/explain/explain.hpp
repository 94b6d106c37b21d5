// What `atomesh explain` prints.
#pragma once

#include <string>

#include "analysis/recording/recording.hpp"

namespace atomesh::analysis {

/// The counts, the profile, the `most` costliest aborts, the hottest lines, and the explanation of
/// a hang.
std::string overview_text(const Recording& recording, std::size_t most);

/// One abort's explanation and its event trace, which the recording must have.
std::string abort_text(const Recording& recording, const Abort& abort);

/// The two parts of abort_text().
std::string explanation_text(const Recording& recording, const Abort& abort);
std::string trace_text(const EventTrace& trace);

}  // namespace atomesh::analysis
