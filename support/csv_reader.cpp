// libcsv parses. It is fed one line at a time, so that each record's line and text are known.
#include "support/csv_reader.hpp"

#include <algorithm>
#include <istream>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

namespace atomesh::support {
namespace {

constexpr std::size_t kLongestRecord = 1 << 16;

}  // namespace

CsvReader::CsvReader(std::istream& in, std::string name)
    : in_(in), name_(std::move(name)), lines_(in), field_bytes_(kLongestRecord) {
  csv_init(&parser_, 0);
}

CsvReader::~CsvReader() { csv_free(&parser_); }

void CsvReader::refuse(std::string_view problem) const {
  throw std::invalid_argument(fmt::format("{}:{}: {}", name_, line_, problem));
}

bool CsvReader::next() {
  while (read_record()) {
    if (field_bytes_used_ > 0) return true;
  }
  return false;
}

bool CsvReader::read_record() {
  record_.clear();
  fields_.clear();
  field_bytes_used_ = 0;
  record_ended_ = false;
  line_ = lines_read_ + 1;
  if (!append_line()) return false;
  if (!separator_known_) choose_separator();
  for (std::size_t parsed = 0;;) {
    record_ += '\n';
    parse(std::string_view(record_).substr(parsed));
    if (record_ended_) break;
    parsed = record_.size();
    if (!append_line()) refuse("a quote opens here and is never closed");
  }
  record_.pop_back();
  return true;
}

bool CsvReader::append_line() {
  const bool has_line = lines_.append_line(record_, kLongestRecord);
  if (in_.bad()) refuse("the file cannot be read");
  if (record_.size() > kLongestRecord) {
    refuse(fmt::format("a row is longer than {} bytes: a quote is left open, or this is not CSV",
                       kLongestRecord));
  }
  ++lines_read_;
  return has_line;
}

void CsvReader::choose_separator() {
  const auto uses = [this](char separator) { return std::ranges::count(record_, separator); };
  const char most_used =
      std::max({',', ';', '\t'}, [&](char a, char b) { return uses(a) < uses(b); });
  csv_set_delim(&parser_, static_cast<unsigned char>(most_used));
}

void CsvReader::parse(std::string_view text) {
  const auto on_field = [](void* bytes, std::size_t size, void* reader) {
    static_cast<CsvReader*>(reader)->add_field({static_cast<const char*>(bytes), size});
  };
  const auto on_record = [](int /*line_end*/, void* reader) {
    static_cast<CsvReader*>(reader)->record_ended_ = true;
  };
  const auto feed = [&](std::size_t size, unsigned char mode) {
    csv_set_opts(&parser_, mode | CSV_REPALL_NL);
    text.remove_prefix(csv_parse(&parser_, text.data(), size, on_field, on_record, this));
  };
  // Outside strict mode, a field such as `"a" b` would silently swallow the rows that follow it.
  // Strict mode also stops at the quote in `5" disk`, which is harmless and is let through.
  for (feed(text.size(), CSV_STRICT); !text.empty(); feed(text.size(), CSV_STRICT)) {
    if (!text.starts_with('"')) {
      refuse("text follows a closing quote; inside a quoted field, write each quote twice");
    }
    feed(1, 0);
  }
}

void CsvReader::add_field(std::string_view field) {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  while (!field.empty() && is_blank(field.front())) field.remove_prefix(1);
  while (!field.empty() && is_blank(field.back())) field.remove_suffix(1);
  char* start = field_bytes_.data() + field_bytes_used_;
  std::ranges::transform(field, start, [](char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  });
  field_bytes_used_ += field.size();
  fields_.emplace_back(start, field.size());
}

}  // namespace atomesh::support
