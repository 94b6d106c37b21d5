#include "tests/properties/property.hpp"

#include <algorithm>
#include <bit>
#include <cctype>
#include <cstdlib>

#include <fmt/core.h>

namespace atomesh::test {

bool holds(const std::string& claim, void (*property)()) {
  setenv("RC_PARAMS", "seed=1 max_success=300", /*replace=*/0);
  return rc::check(claim, [property] { property(); });
}

std::size_t below(std::size_t limit) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::size_t>(0, limit));
}

std::uint64_t between(std::uint64_t least, std::uint64_t most) {
  if (one_in(6)) return most - std::min<std::uint64_t>(below(2), most - least);
  const std::size_t bits = below(std::bit_width(most) + 1);
  const std::uint64_t ones = bits == 0 ? 0 : ~std::uint64_t{0} >> (64 - bits);
  const std::uint64_t number =
      one_in(2) ? below(ones / 2 + 1) + ones / 2 : ones + below(3);  // It may wrap.
  return std::clamp(number, least, most);
}

std::string any_text(const std::vector<std::string>& choices) { return any_of(choices); }

std::string any_bytes() {
  std::string bytes(between(0, 64), '\0');
  for (char& byte : bytes) byte = static_cast<char>(below(256));
  return bytes;
}

std::string in_any_case(std::string text) {
  const std::size_t every = below(3);
  for (std::size_t index = 0; every > 0 && index < text.size(); index += every) {
    text[index] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[index])));
  }
  return text;
}

std::string damaged(std::string text, const std::vector<std::string>& pieces) {
  for (std::size_t edits = 1 + below(3); edits > 0; --edits) {
    const std::size_t place = below(text.size() + 1);
    const std::size_t length = between(0, text.size() - place);
    switch (below(6)) {
      case 0: text.erase(place, length); break;
      case 1: text.insert(below(text.size() + 1), text.substr(place, length)); break;
      case 2: text.replace(place, 1, 1, static_cast<char>(below(256))); break;
      case 3: text.insert(place, any_bytes()); break;
      default: text.replace(place, below(3), any_of(pieces));
    }
  }
  return text;
}

bool points_into(std::string_view message, std::string_view name, std::string_view text) {
  const auto ends =
      std::count_if(text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r'; });
  for (int line = 1; line <= ends + 2; ++line) {
    if (message.starts_with(fmt::format("{}:{}: ", name, line))) return true;
  }
  return false;
}

}  // namespace atomesh::test
