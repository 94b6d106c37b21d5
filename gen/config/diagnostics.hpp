// Pieces of the messages that refuse bad input.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace atomesh::gen {

/// "a, b or c".
std::string one_of(const std::vector<std::string>& names);

/// What the user typed, fit for one line: cut if it is long, and quoted if it is not plain.
std::string echo(std::string_view typed);

/// "did you mean NAME?" if `typed` looks like a slip for one of `names`, and else `otherwise`.
std::string near_name_hint(std::string_view typed, const std::vector<std::string>& names,
                           std::string_view otherwise);

}  // namespace atomesh::gen
