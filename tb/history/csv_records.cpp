// Splits CSV text into records and fields, as editors and spreadsheets save it.
#include "tb/history/csv_records.hpp"

#include <algorithm>
#include <istream>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

namespace atomesh::tb {
namespace {

constexpr std::size_t kChunkBytes = 1 << 16;
constexpr std::size_t kLongestRecord = 1 << 16;

std::string_view trim_field(std::string_view field) {
  const auto blank = [](char c) { return c == ' ' || c == '\t'; };
  while (!field.empty() && blank(field.front())) field.remove_prefix(1);
  while (!field.empty() && blank(field.back())) field.remove_suffix(1);
  return field;
}

/// Where the quote that opens at `open` closes. A doubled quote stands for itself.
std::size_t closing_quote(std::string_view text, std::size_t open) {
  std::size_t close = text.find('"', open + 1);
  while (close != std::string_view::npos && text.substr(close + 1).starts_with('"')) {
    close = text.find('"', close + 2);
  }
  return close;
}

}  // namespace

CsvRecords::CsvRecords(std::istream& in, std::string name) : in_(in), name_(std::move(name)) {}

void CsvRecords::refuse(std::string_view problem) const {
  throw std::invalid_argument(fmt::format("{}:{}: {}", name_, line_, problem));
}

bool CsvRecords::next() {
  const auto filled = [](std::string_view field) { return !field.empty(); };
  do {
    record_.clear();
    line_ = lines_read_ + 1;
    if (!append_line()) return false;
    if (!separator_known_) choose_separator();
    while (!split()) {
      record_ += '\n';
      if (!append_line()) refuse("a quote opens here and is never closed");
    }
  } while (std::none_of(fields_.begin(), fields_.end(), filled));
  return true;
}

bool CsvRecords::refill() {
  chunk_.resize(kChunkBytes);
  in_.read(chunk_.data(), kChunkBytes);
  if (in_.bad()) refuse("the file cannot be read");
  chunk_.resize(static_cast<std::size_t>(in_.gcount()));
  if (encoding_ == Encoding::Unknown) detect_encoding();
  if (encoding_ != Encoding::Bytes) {
    // All that matters in a history is ASCII, so other characters need only keep their place.
    const std::size_t low = encoding_ == Encoding::Utf16Big ? 1 : 0;
    for (std::size_t i = 0; i + 1 < chunk_.size(); i += 2) {
      chunk_[i / 2] = chunk_[i + 1 - low] == 0 ? chunk_[i + low] : '?';
    }
    chunk_.resize(chunk_.size() / 2);
  }
  position_ = 0;
  return !chunk_.empty();
}

void CsvRecords::detect_encoding() {
  encoding_ = Encoding::Bytes;
  if (chunk_.starts_with("\xef\xbb\xbf")) {
    chunk_.erase(0, 3);
  } else if (chunk_.starts_with("\xff\xfe") || chunk_.starts_with("\xfe\xff")) {
    encoding_ = chunk_.front() == '\xff' ? Encoding::Utf16Little : Encoding::Utf16Big;
    chunk_.erase(0, 2);
  }
}

bool CsvRecords::append_line() {
  bool any = false;
  while (position_ < chunk_.size() || refill()) {
    if (std::exchange(after_cr_, false) && chunk_[position_] == '\n') {
      ++position_;
      continue;
    }
    any = true;
    const std::size_t start = position_;
    std::size_t end = start;
    while (end < chunk_.size() && chunk_[end] != '\n' && chunk_[end] != '\r') ++end;
    record_.append(chunk_, start, end - start);
    position_ = end;
    if (record_.size() > kLongestRecord) {
      refuse(fmt::format("a row is longer than {} bytes: a quote is left open, or this is not CSV",
                         kLongestRecord));
    }
    if (position_ < chunk_.size()) {
      after_cr_ = chunk_[position_++] == '\r';
      break;
    }
  }
  if (any) ++lines_read_;
  return any;
}

void CsvRecords::choose_separator() {
  const auto uses = [this](char c) { return std::count(record_.begin(), record_.end(), c); };
  separator_ = std::max({',', ';', '\t'}, [&](char a, char b) { return uses(a) < uses(b); });
}

bool CsvRecords::split() {
  lower_ = record_;
  for (char& c : lower_) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  const std::string_view text = lower_;
  fields_.clear();
  for (std::size_t start = 0; start <= text.size();) {
    while (start < text.size() && text[start] == ' ') ++start;
    std::size_t end = start;
    const bool quoted = start < text.size() && text[start] == '"';
    if (quoted) end = closing_quote(text, start);
    if (end == std::string_view::npos) return false;
    while (end < text.size() && text[end] != separator_) ++end;
    std::string_view field = trim_field(text.substr(start, end - start));
    if (quoted && field.back() == '"') field = trim_field(field.substr(1, field.size() - 2));
    fields_.push_back(field);
    start = end + 1;
  }
  return true;
}

}  // namespace atomesh::tb
