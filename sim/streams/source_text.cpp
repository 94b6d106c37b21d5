#include "sim/streams/source_text.hpp"

#include <array>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

namespace atomesh::sim::stream {
namespace {

/// Other spellings of a line end and of a space. The last three are a no-break space, a zero-width
/// space and a byte order mark.
constexpr std::array<std::pair<std::string_view, char>, 8> kSpellings{{{"\r\n", '\n'},
                                                                       {"\r", '\n'},
                                                                       {"\t", ' '},
                                                                       {"\f", ' '},
                                                                       {"\v", ' '},
                                                                       {"\xc2\xa0", ' '},
                                                                       {"\xe2\x80\x8b", ' '},
                                                                       {"\xef\xbb\xbf", ' '}}};

bool is_printable(char c) { return c >= ' ' && c <= '~'; }

/// Takes one character off the front, and gives its plain form.
char take_plain(std::string_view& text) {
  const char c = text.front();
  if (!is_printable(c)) {
    for (const auto& [spelling, plain] : kSpellings) {
      if (!text.starts_with(spelling)) continue;
      text.remove_prefix(spelling.size());
      return plain;
    }
  }
  text.remove_prefix(1);
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

bool starts_comment(std::string_view text) {
  return text.starts_with('#') || (text.starts_with('!') && !text.starts_with("!="));
}

}  // namespace

Source::Source(std::string_view text, std::string name) : name_(std::move(name)) {
  if (text.size() > kMaxStreamBytes) {
    throw std::invalid_argument(
        fmt::format("{}: too large; a stream may have up to {} MB", name_, kMaxStreamBytes >> 20));
  }
  if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) {
    refuse({.line = 1}, "the file is UTF-16 or UTF-32; save it as UTF-8");
  }
  text_.reserve(text.size());
  for (std::uint32_t line = 1; !text.empty();) {
    text_ += take_plain(text);
    if (text_.back() == '\n') ++line;
    if (text_.back() == '\0') {
      refuse({.line = line}, "a NUL byte: the file is binary or UTF-16; a stream is UTF-8 text");
    }
  }
}

std::optional<Place> Source::line_after(std::optional<Place> previous) const {
  Place place{.line = 1};
  if (previous) {
    const std::size_t newline = text_.find('\n', previous->offset + previous->length);
    if (newline == std::string::npos) return std::nullopt;
    place = {.line = previous->line + 1, .offset = static_cast<std::uint32_t>(newline + 1)};
  }
  std::string_view rest = std::string_view(text_).substr(place.offset);
  for (; !rest.empty() && rest.front() != '\n' && !starts_comment(rest); rest.remove_prefix(1)) {
    ++place.length;
  }
  return place;
}

std::string Source::where(Place place) const { return fmt::format("{}:{}", name_, place.line); }

void Source::refuse(Place place, std::string_view why) const {
  throw std::invalid_argument(fmt::format("{}: {}", where(place), why));
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 48;
  std::string shown;
  for (const char c : text) {
    if (c == ' ' && (shown.empty() || shown.back() == ' ')) continue;
    if (shown.size() >= kLongest) return shown + "...";
    if (is_printable(c)) {
      shown += c;
    } else {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
    }
  }
  if (shown.ends_with(' ')) shown.pop_back();
  return shown;
}

}  // namespace atomesh::sim::stream
