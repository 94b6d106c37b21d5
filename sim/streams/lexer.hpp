// Reads the names, numbers, registers and punctuation of one line.
#pragma once

#include <optional>
#include <string_view>

#include "sim/streams/code.hpp"

namespace atomesh::sim::stream {

/// The parser says which token it wants, because `-` may be a sign, a range or part of a name.
/// Spaces between tokens are skipped, and a mistake throws std::invalid_argument.
class Lexer {
 public:
  Lexer(const Source& source, Place line);

  /// What has not been read yet.
  [[nodiscard]] Place rest() const;
  [[nodiscard]] bool sees(char c) const { return rest_.starts_with(c); }

  /// Sets the statement's syntax, which error messages quote.
  void reading(std::string_view keyword, std::string_view operands);

  bool accept(std::string_view punctuation);
  bool accept_keyword(std::string_view keyword);
  /// A name and the colon after it.
  std::optional<std::string_view> accept_label();

  void require(std::string_view punctuation);
  void require_end() const;
  std::string_view name(std::string_view wanted);
  tb::Word number(std::string_view wanted);
  Register register_name();

  [[noreturn]] void expected(std::string_view wanted) const;
  [[noreturn]] void refuse(std::string_view why) const { source_.refuse(line_, why); }

 private:
  /// The letters and digits that come next, with any of `also`.
  [[nodiscard]] std::string_view word(std::string_view also) const;
  void skip(std::size_t count);

  const Source& source_;
  Place line_;
  std::string_view rest_;
  std::string_view keyword_;
  std::string_view operands_;
};

}  // namespace atomesh::sim::stream
