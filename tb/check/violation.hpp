// How the checker names rows, and how it reports a broken rule.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "tb/core_port.hpp"
#include "tb/wrong.hpp"

namespace atomesh::tb::check {

/// A row's line number in its file. Line numbers also give each core's program order.
using Line = std::uint64_t;

/// Identifies a row of the history. It is small, because each word of memory keeps one.
struct Origin {
  Cycle cycle = 0;     ///< When it took effect; when it was answered, if it has no such cycle.
  Line line : 40 = 0;  ///< 0 for no row.
  CoreId core : 16 = 0;
  Op op = Op::Load;

  static constexpr Line kLastLine = (Line{1} << 40) - 1;
  static constexpr CoreId kLastCore = (CoreId{1} << 16) - 1;
};

class Violation : public Wrong {
 public:
  Violation(const std::string& text, std::vector<Line> lines);

  /// The rows that the text names.
  [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }

 private:
  std::vector<Line> lines_;
};

/// Collects the text of one Violation, and the rows that it names.
class Report {
 public:
  explicit Report(std::string_view rule) : text_(rule) { text_ += ": "; }

  Report& operator<<(std::string_view words);
  Report& operator<<(std::uint64_t number);
  /// "core 1's ld (line 7, cycle 26)".
  Report& operator<<(const Origin& row);

  [[noreturn]] void raise() const;

 private:
  std::string text_;
  std::vector<Line> lines_;
};

/// Throws the Violation that `parts`, joined, describe. Out of line: callers are on the hot path.
template <typename... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void violate(std::string_view rule, const Parts&... parts) {
  Report report(rule);
  (report << ... << parts).raise();
}

}  // namespace atomesh::tb::check
