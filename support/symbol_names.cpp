#include "support/symbol_names.hpp"

#include <cstdlib>
#include <memory>
#include <string_view>

#include <cxxabi.h>
#include <fmt/format.h>

namespace atomesh::support {
namespace {

std::string without_arguments(std::string_view name) {
  std::string text;
  unsigned depth = 0;
  for (const char letter : name) {
    const bool is_operator =
        letter == '<' && (text.ends_with("operator") || text.ends_with("operator<"));
    if (depth > 0 && (letter == '>' || letter == ')')) --depth;
    if (depth == 0) text += letter;
    if ((letter == '<' || letter == '(') && !is_operator && depth++ == 0) text += "...";
  }
  return text;
}

}  // namespace

std::string printable(const std::string& name) {
  std::string quoted = fmt::format("{:?}", name);
  return quoted.size() == name.size() + 2 ? name : quoted;
}

std::string source_name(const std::string& symbol) {
  constexpr std::size_t kLongestWhole = 60;
  if (!symbol.starts_with("_Z")) return printable(symbol);
  const std::unique_ptr<char, decltype(&std::free)> demangled(
      abi::__cxa_demangle(symbol.c_str(), nullptr, nullptr, nullptr), std::free);
  const std::string name = demangled ? demangled.get() : symbol;
  return printable(name.size() > kLongestWhole ? without_arguments(name) : name);
}

}  // namespace atomesh::support
