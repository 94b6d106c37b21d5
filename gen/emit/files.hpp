// What the generator produces.
#pragma once

#include <map>
#include <string>

namespace atomesh::gen {

/// Texts by their path, relative to the output directory.
using Files = std::map<std::string, std::string>;

}  // namespace atomesh::gen
