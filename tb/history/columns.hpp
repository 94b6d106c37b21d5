// The columns of a history file, in the order in which they are written.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace atomesh::tb {

enum class Column : std::uint8_t {
  Core,
  Issued,
  Answered,
  Op,
  Addr,
  Size,
  Read,
  Written,
  Depth,
  Status,
  Performed,
};

inline constexpr std::array<std::string_view, 11> kColumnNames{
    "core", "issued",  "answered", "op",     "address",  "size",
    "read", "written", "depth",    "status", "performed"};

}  // namespace atomesh::tb
