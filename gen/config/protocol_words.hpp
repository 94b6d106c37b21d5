// Splits a line of a protocol file into words.
#pragma once

#include <string_view>
#include <vector>

#include "gen/table/source_line.hpp"

namespace atomesh::gen::script {

struct Word {
  std::string_view text;  ///< Without its `!` or its quotes.
  SourceLine place;
  bool negated = false;
  bool quoted = false;
};

using Words = std::vector<Word>;

/// Blanks and commas separate words, a colon is a word of its own, and `#` starts a comment.
Words words_of(std::string_view line, const SourceLine& place);

}  // namespace atomesh::gen::script
