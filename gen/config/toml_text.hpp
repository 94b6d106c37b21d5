// A TOML text that is yet to be read, and where it came from.
#pragma once

#include <string>

namespace atomesh::gen {

struct Toml {
  std::string name;  ///< The source's name in messages: "scenario undo-log".
  std::string text;
};

}  // namespace atomesh::gen
