// The names in a user's program, as tables and messages show them.
#pragma once

#include <string>

namespace atomesh::support {

/// A name that could disturb a table or a terminal is quoted and escaped.
std::string printable(const std::string& name);

/// A linker's symbol, as the source has it, and printable. A long C++ name loses what is in its
/// brackets: "std::vector<...>::push_back(...)".
std::string source_name(const std::string& symbol);

}  // namespace atomesh::support
