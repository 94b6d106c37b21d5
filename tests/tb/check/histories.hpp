// Short histories as text, and the checker's verdict on them.
#pragma once

#include <algorithm>
#include <sstream>
#include <string>
#include <string_view>

#include <doctest/doctest.h>

#include "tb/check/check_file.hpp"
#include "tb/wrong.hpp"

namespace atomesh::test {

/// "pass", or the report. `rows` starts with a line break, so that its first row is on line 2.
/// Columns: core, issued, answered, op, address, size, read, written, depth, status, performed.
inline std::string verdict(std::string_view rows) {
  std::istringstream in("core,issued,answered,op,address,size,read,written,depth,status,performed" +
                        std::string(rows));
  try {
    tb::check_file(in, "h");
  } catch (const tb::Wrong& wrong) {
    return wrong.what();
  }
  return "pass";
}

/// `text` with `from`, which must be there just once, changed to `to`.
inline std::string with(std::string_view text, std::string_view from, std::string_view to) {
  const std::size_t at = text.find(from);
  REQUIRE(at != std::string_view::npos);
  REQUIRE(at == text.rfind(from));
  return std::string(text).replace(at, from.size(), to);
}

/// Compares equal to a text that has all these parts.
struct Says {
  std::initializer_list<std::string_view> parts;

  friend bool operator==(const std::string& text, const Says& says) {
    return std::all_of(says.parts.begin(), says.parts.end(),
                       [&](std::string_view part) { return text.find(part) != std::string::npos; });
  }

  friend std::ostream& operator<<(std::ostream& out, const Says& says) {
    for (const std::string_view part : says.parts) out << '[' << part << ']';
    return out;
  }
};

}  // namespace atomesh::test
