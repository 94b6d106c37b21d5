// Arbitrary settings and systems, drawn from the keys' own descriptions.
#pragma once

#include <map>
#include <string>

#include "gen/config/system.hpp"

namespace atomesh::test {

using Flags = std::map<std::string, std::string>;

/// Some keys, each with a value that is allowed by itself, in its plainest spelling.
Flags any_flags();

/// The same, less those that do not go with the others.
Flags any_accepted_flags();

/// A system that is accepted. It has no image of memory.
gen::System any_system();

/// Every key of the system, with its value in that spelling.
Flags flags_of(const gen::System& system);

}  // namespace atomesh::test
