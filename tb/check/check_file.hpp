// Checks a history that is in a file, without holding the file in memory.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>

namespace atomesh::tb {

struct HistoryCounts {
  std::uint64_t requests = 0;
  std::uint64_t commits = 0;
  std::uint64_t aborts = 0;
};

/// Reads `in`, which must be able to seek, more than once from its start. Throws
/// std::invalid_argument if the file is malformed anywhere, and else Wrong, quoting the rows
/// involved, if the history breaks a rule.
HistoryCounts check_file(std::istream& in, const std::string& name);

}  // namespace atomesh::tb
