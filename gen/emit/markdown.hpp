// Tables and encodings as Markdown, for a design's README and for the manual.
#pragma once

#include <string>

#include "gen/hardware/encodings.hpp"

namespace atomesh::gen {

/// A line for each value, with its code and meaning.
std::string markdown_codes(const Encoding& encoding);

/// A line for each row.
std::string markdown_rows(const Table& table);

/// A Mermaid diagram of the states, with the events that lead from one to another.
std::string markdown_diagram(const Table& table);

/// A line for each state, event, predicate and action that the table uses, with its meaning.
std::string markdown_symbols(const Table& table);

}  // namespace atomesh::gen
