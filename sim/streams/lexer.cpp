#include "sim/streams/lexer.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>

namespace atomesh::sim::stream {
namespace {

constexpr std::string_view kInNames = "_.$-";

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Fails unless all of the text is digits.
std::errc parse_digits(std::string_view text, int base, tb::Word& value) {
  const auto [stop, error] = std::from_chars(text.begin(), text.end(), value, base);
  return stop == text.end() ? error : std::errc::invalid_argument;
}

std::optional<Register> find_register(std::string_view name) {
  if (name == "core") return kCoreRegister;
  if (name == "tries") return kTriesRegister;
  if (name == "sp") name = "o6";
  if (name == "fp") name = "i6";
  tb::Word number = 0;
  if (name.empty() || parse_digits(name.substr(1), 10, number) != std::errc{}) return std::nullopt;
  if (name.front() == 'r' && number < 32) return static_cast<Register>(number);
  const std::size_t group = std::string_view("goli").find(name.front());
  if (group == std::string_view::npos || number >= 8) return std::nullopt;
  return static_cast<Register>(8 * group + number);
}

}  // namespace

Lexer::Lexer(const Source& source, Place line)
    : source_(source), line_(line), rest_(source.text(line)) {
  skip(0);
}

Place Lexer::rest() const {
  const auto length = static_cast<std::uint32_t>(rest_.size());
  return {.line = line_.line, .offset = line_.offset + line_.length - length, .length = length};
}

void Lexer::reading(std::string_view keyword, std::string_view operands) {
  keyword_ = keyword;
  operands_ = operands;
}

bool Lexer::accept(std::string_view punctuation) {
  if (!rest_.starts_with(punctuation)) return false;
  skip(punctuation.size());
  return true;
}

bool Lexer::accept_keyword(std::string_view keyword) {
  return word(kInNames) == keyword && accept(keyword);
}

std::optional<std::string_view> Lexer::accept_label() {
  const std::string_view before = rest_;
  const std::string_view label = word(kInNames);
  skip(label.size());
  if (!label.empty() && accept(":")) return label;
  rest_ = before;
  return std::nullopt;
}

void Lexer::require(std::string_view punctuation) {
  if (!accept(punctuation)) expected(fmt::format("`{}`", punctuation));
}

void Lexer::require_end() const {
  if (!rest_.empty()) expected("the end of the line");
}

std::string_view Lexer::name(std::string_view wanted) {
  const std::string_view found = word(kInNames);
  if (found.empty()) expected(wanted);
  skip(found.size());
  return found;
}

tb::Word Lexer::number(std::string_view wanted) {
  const bool negative = accept("-");
  if (!negative) accept("+");
  const std::string_view digits = word("_.");
  if (digits.empty() || !is_digit(digits.front())) expected(wanted);

  tb::Word value = 0;
  const std::errc error = digits.starts_with("0x") ? parse_digits(digits.substr(2), 16, value)
                                                   : parse_digits(digits, 10, value);
  if (error == std::errc::invalid_argument) {
    refuse(fmt::format("`{}` is not a number; write it in decimal, or in hexadecimal after 0x",
                       excerpt(digits)));
  }
  if (error != std::errc{} || (negative && value > 0x80000000U)) {
    refuse(fmt::format("{}{} does not fit in 32 bits; numbers go from -2147483648 to 4294967295",
                       negative ? "-" : "", excerpt(digits)));
  }
  skip(digits.size());
  return negative ? 0 - value : value;
}

Register Lexer::register_name() {
  if (!accept("%")) expected("a register");
  const std::string_view found = word("_");
  const std::optional<Register> number = find_register(found);
  if (!number) {
    refuse(fmt::format(
        "unknown register `%{}`; the registers are %r0 to %r31, %g0 to %g7, %o0 to %o7, "
        "%l0 to %l7, %i0 to %i7, %sp, %fp, %core and %tries",
        excerpt(found)));
  }
  skip(found.size());
  return *number;
}

void Lexer::expected(std::string_view wanted) const {
  std::string why = fmt::format("expected {}", wanted);
  why += rest_.empty() ? ", but the line ends" : fmt::format(" at `{}`", excerpt(rest_));
  if (!keyword_.empty()) {
    why += fmt::format("; the form is `{}{}{}`", keyword_, operands_.empty() ? "" : " ", operands_);
  }
  refuse(why);
}

std::string_view Lexer::word(std::string_view also) const {
  const auto* stop = std::find_if_not(rest_.begin(), rest_.end(), [&](char c) {
    return (c >= 'a' && c <= 'z') || is_digit(c) || also.find(c) != std::string_view::npos;
  });
  return {rest_.begin(), stop};
}

void Lexer::skip(std::size_t count) {
  rest_.remove_prefix(std::min(rest_.find_first_not_of(' ', count), rest_.size()));
}

}  // namespace atomesh::sim::stream
