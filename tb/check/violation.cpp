// How the checker names rows, and how it reports a broken rule.
#include "tb/check/violation.hpp"

#include <utility>

namespace atomesh::tb::check {

Violation::Violation(const std::string& text, std::vector<Line> lines)
    : Wrong(text), lines_(std::move(lines)) {}

Report& Report::operator<<(std::string_view words) {
  text_ += words;
  return *this;
}

Report& Report::operator<<(std::uint64_t number) { return *this << std::to_string(number); }

Report& Report::operator<<(const Origin& row) {
  lines_.push_back(row.line);
  return *this << "core " << row.core << "'s " << name(row.op) << " (line " << row.line
               << ", cycle " << row.cycle << ")";
}

void Report::raise() const { throw Violation(text_, lines_); }

}  // namespace atomesh::tb::check
