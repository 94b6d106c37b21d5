// Helpers for error messages about bad input.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace atomesh::gen {

/// "a, b or c".
std::string one_of(const std::vector<std::string>& names);

/// The user's text, made safe for a one-line message: truncated if it is long, and quoted if it has
/// spaces or unprintable characters.
std::string echo(std::string_view typed);

/// "did you mean NAME?" if `typed` looks like a typo for one of `names`, and else `otherwise`.
std::string near_name_hint(std::string_view typed, const std::vector<std::string>& names,
                           std::string_view otherwise);

}  // namespace atomesh::gen
