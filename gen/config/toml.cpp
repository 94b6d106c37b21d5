// TOML, by toml++. Every value becomes text, so that a key reads the same from a file as from a
// flag.
#include "gen/config/toml.hpp"

#include <algorithm>
#include <cctype>
#include <sstream>
#include <stdexcept>

#include <fmt/core.h>
#include <toml++/toml.h>

#include "gen/config/wording.hpp"

namespace atomesh::gen {
namespace {

/// toml++ bounds the nesting of brackets, but a long dotted key overflows its stack.
constexpr int kMostDots = 4096;

/// toml++ quotes what it saw as it is, a line's end included.
std::string on_one_line(std::string_view description) {
  std::string line(description);
  std::ranges::replace_if(
      line, [](unsigned char letter) { return std::iscntrl(letter) != 0; }, ' ');
  return line;
}

toml::table parse_toml(const Toml& source) {
  if (source.text.starts_with("\xff\xfe") || source.text.starts_with("\xfe\xff")) {
    throw std::invalid_argument(
        fmt::format("{}:1: the text is UTF-16; save it as UTF-8", source.name));
  }
  if (std::ranges::count(source.text, '.') > kMostDots) {
    throw std::invalid_argument(fmt::format(
        "{}: so many dots could nest keys too deeply; allowed: up to {}", source.name, kMostDots));
  }
  try {
    return toml::parse(source.text);
  } catch (const toml::parse_error& error) {
    throw std::invalid_argument(fmt::format(
        R"({}:{}: {}; allowed: UTF-8 lines such as cores = 4 or cache-size = "16K", with quotes)",
        source.name, error.source().begin.line, on_one_line(error.description())));
  }
}

std::string value_text(const toml::node& node) {
  if (const auto* text = node.as_string()) return text->get();
  std::ostringstream text;
  text << toml::toml_formatter(node, toml::format_flags::none);
  return text.str();
}

}  // namespace

std::vector<Assignment> read_assignments(const Toml& source) {
  const toml::table table = parse_toml(source);
  std::vector<const toml::key*> keys;
  for (const auto& [key, node] : table) keys.push_back(&key);
  std::ranges::sort(keys, {}, [](const toml::key* key) { return key->source().begin.line; });

  std::vector<Assignment> assignments;
  for (const toml::key* key : keys) {
    const toml::node& node = table.at(*key);
    const std::string place =
        fmt::format("{}:{}: {}", source.name, key->source().begin.line, echo(key->str()));
    if (!node.is_value()) {
      throw std::invalid_argument(
          fmt::format("{} is {}; allowed: keys at the top level, each with one value", place,
                      node.is_table() ? "a table" : "an array"));
    }
    const std::string value = value_text(node);
    assignments.push_back({std::string(key->str()), value, place + " = " + echo(value)});
  }
  return assignments;
}

}  // namespace atomesh::gen
