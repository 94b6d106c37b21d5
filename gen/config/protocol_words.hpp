// Splits a line of a protocol file into words.
#pragma once

#include "gen/config/protocol_script.hpp"

namespace atomesh::gen::script {

/// Blanks and commas separate words, a colon is a word of its own, and `#` starts a comment.
Words words_of(std::string_view line, const SourceLine& place);

}  // namespace atomesh::gen::script
