// Reads a list of Verilog files, in the form that simulators take after -f.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace atomesh::gen {

struct ListEntry {
  enum class Kind : std::uint8_t {
    Source,         ///< FILE, or -v FILE
    IncludeFolder,  ///< +incdir+DIR, or -IDIR
    LibraryFolder,  ///< -y DIR
    Define,         ///< +define+NAME=VALUE, or -DNAME=VALUE
    List,           ///< -f FILE
    RelativeList,   ///< -F FILE, whose paths start at its own folder
  };

  Kind kind = Kind::Source;
  std::string value;  ///< A path has its environment variables replaced.
  std::string place;  ///< "design/files.f:3"
};

/// `path` is for messages. Throws std::invalid_argument, with the line, for an unknown option.
std::vector<ListEntry> parse_file_list(std::string_view text, const std::string& path);

}  // namespace atomesh::gen
