// The text of a stream, cut into statements, and messages that point into it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace atomesh::sim::stream {

/// The largest stream that is accepted.
inline constexpr std::size_t kMaxStreamBytes = std::size_t{16} << 20;

/// A part of one line.
struct Place {
  std::uint32_t line = 0;
  std::uint32_t offset = 0;
  std::uint32_t length = 0;
};

/// Holds the text in lower case, with one kind of space and one kind of line end, so that the
/// parser need not handle these variations.
class Source {
 public:
  /// Throws std::invalid_argument if the text is too large, or is not 8-bit text.
  Source(std::string_view text, std::string name);

  /// The first line, or the one after `previous`, without its comment.
  [[nodiscard]] std::optional<Place> line_after(std::optional<Place> previous) const;

  [[nodiscard]] std::string_view text(Place place) const {
    return std::string_view(text_).substr(place.offset, place.length);
  }

  /// "bank.stream:12"
  [[nodiscard]] std::string where(Place place) const;

  /// Throws std::invalid_argument.
  [[noreturn]] void refuse(Place place, std::string_view why) const;

 private:
  std::string name_;
  std::string text_;
};

/// A user's text, made short and safe to print.
std::string excerpt(std::string_view text);

}  // namespace atomesh::sim::stream
