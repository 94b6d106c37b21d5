// The wording of a profile's entries, for both the terminal and the HTML report.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/profile/profile.hpp"

namespace atomesh::analysis {

inline constexpr std::string_view kNoLinesAdvice =
    "the program has no line information, so places are given by function and address; for source "
    "lines, compile it with `atomesh cc -g`, and do not strip it";

/// "queue.c:41", or "queue.c:41 in memcpy".
std::string site_text(const Site& site);

/// "total", "allocated at queue.c:12", "line 0x100", or "line 0x37ff00 (stack of core 3)".
std::string object_text(const Recording& recording, ObjectId object);

/// "read +4 at queue.c:41". The offset is a range if it varies, and is preceded by its object if
/// that is not `subject`.
std::string side_text(const Recording& recording, const Collision::Side& side, ObjectId subject);

/// "2.5 / 4": the mean and the largest.
std::string set_text(const TransactionProfile& transaction, const SetSize& size);

/// "12 conflict" for each cause, the most frequent first.
std::vector<std::string> cause_texts(const TransactionProfile& transaction);

/// "queue.c:38 (12)" for the costliest rivals, and then how many are left out.
std::vector<std::string> rival_texts(const TransactionProfile& transaction);

}  // namespace atomesh::analysis
