#include "support/csv_writer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <ostream>

#include <csv.h>

namespace atomesh::support {
namespace {

bool looks_like_formula(std::string_view field) {
  const std::size_t first = field.find_first_not_of(' ');
  return first != std::string_view::npos &&
         std::string_view("=+-@\t\r\n").find(field[first]) != std::string_view::npos;
}

/// Semicolons and tabs count too, as some spreadsheets take them for the separator.
bool needs_quotes(std::string_view field) {
  return std::ranges::any_of(field, [](char c) {
    return c == ',' || c == ';' || c == '\t' || c == '"' || c == '\r' || c == '\n';
  });
}

void append_digits(std::string& text, std::uint64_t number, int base) {
  std::array<char, 20> digits;
  const char* end = std::to_chars(digits.begin(), digits.end(), number, base).ptr;
  text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

}  // namespace

void CsvWriter::text(std::string_view field) {
  if (looks_like_formula(field)) return text("'" + std::string(field));
  if (needs_quotes(field)) {
    std::string quoted(csv_write(nullptr, 0, field.data(), field.size()), '\0');
    csv_write(quoted.data(), quoted.size(), field.data(), field.size());
    record_ += quoted;
  } else {
    record_ += field;
  }
  record_ += ',';
}

void CsvWriter::decimal(std::optional<std::uint64_t> number) {
  if (number) append_digits(record_, *number, 10);
  record_ += ',';
}

void CsvWriter::hex(std::optional<std::uint64_t> number) {
  if (number) append_digits(record_ += "0x", *number, 16);
  record_ += ',';
}

void CsvWriter::end_record() {
  record_.back() = '\n';
  out_ << record_;
  record_.clear();
}

}  // namespace atomesh::support
