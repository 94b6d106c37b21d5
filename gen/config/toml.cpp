// TOML, by toml++. Every value becomes text, so that a key reads the same from a file as from a
// flag.
#include "gen/config/toml.hpp"

#include <algorithm>
#include <cctype>
#include <sstream>
#include <stdexcept>

#include <fmt/core.h>
#include <toml++/toml.h>

#include "gen/config/diagnostics.hpp"

namespace atomesh::gen {
namespace {

/// toml++ bounds the nesting of brackets, but a long dotted key overflows its stack.
constexpr int kMostDots = 4096;

/// toml++ quotes the offending input verbatim, which may include a newline.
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
  // The formatter would write 0.3 with 17 digits.
  if (const auto* real = node.as_floating_point()) return fmt::format("{:#}", real->get());
  std::ostringstream text;
  text << toml::toml_formatter(node, toml::format_flags::none);
  return text.str();
}

TomlNode tree_of(const toml::node& node, std::string_view key, unsigned line, unsigned depth) {
  constexpr unsigned kDeepest = 16;  // Deeper tables read as empty; no format has any.
  TomlNode tree{.key = std::string(key), .line = line};
  if (const auto* table = node.as_table()) {
    tree.kind = TomlNode::Kind::Table;
    if (depth == kDeepest) return tree;
    for (const auto& [name, child] : *table) {
      tree.children.push_back(tree_of(child, name.str(), name.source().begin.line, depth + 1));
    }
    std::ranges::stable_sort(tree.children, {}, &TomlNode::line);
  } else if (const auto* array = node.as_array()) {
    tree.kind = TomlNode::Kind::Array;
    for (const toml::node& child : *array) {
      tree.children.push_back(tree_of(child, key, child.source().begin.line, depth));
    }
  } else {
    tree.value = value_text(node);
  }
  return tree;
}

}  // namespace

TomlNode read_tree(const Toml& source) { return tree_of(parse_toml(source), "", 1, 0); }

std::vector<Assignment> read_assignments(const Toml& source) {
  std::vector<Assignment> assignments;
  for (const TomlNode& node : read_tree(source).children) {
    const std::string place = fmt::format("{}:{}: {}", source.name, node.line, echo(node.key));
    if (node.kind != TomlNode::Kind::Value) {
      throw std::invalid_argument(
          fmt::format("{} is {}; allowed: keys at the top level, each with one value", place,
                      node.kind == TomlNode::Kind::Table ? "a table" : "an array"));
    }
    assignments.push_back({node.key, node.value, place + " = " + echo(node.value)});
  }
  return assignments;
}

}  // namespace atomesh::gen
