#include "gen/config/policy.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <stdexcept>

#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <fmt/core.h>

#include "gen/config/domains.hpp"
#include "support/read_file.hpp"

namespace atomesh::gen {

/// The files of rtl_templates/policies/, which the build compiles in.
const std::map<std::string_view, std::string_view>& policy_templates();

namespace {

constexpr std::size_t kLargestPolicy = 256 * support::kKibi;

/// The length of the string literal that `text` starts with. An unterminated one ends with its
/// line.
std::size_t string_length(std::string_view text) {
  std::size_t at = 1;
  while (at < text.size() && text[at] != '"' && text[at] != '\n') at += text[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text.size());
}

std::string_view built_in_source(std::string name) {
  std::ranges::replace(name, '-', '_');
  return policy_templates().at(name + ".v");
}

}  // namespace

std::vector<std::string_view> verilog_tokens(std::string_view text) {
  const auto in_name = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '$'; };
  const auto past = [&](std::string_view end, std::size_t from) {
    const std::size_t at = text.find(end, from);
    return at == std::string_view::npos ? text.size() : at + end.size();
  };
  std::vector<std::string_view> tokens;
  while (!text.empty()) {
    std::size_t length = 1;
    if (text.starts_with("//") || text.starts_with("/*")) {
      length = past(text[1] == '/' ? "\n" : "*/", 2);
    } else if (text.front() == '"') {
      tokens.push_back(text.substr(0, length = string_length(text)));
    } else if (in_name(static_cast<unsigned char>(text.front()))) {
      tokens.emplace_back(text.begin(), std::ranges::find_if_not(text, in_name));
      length = tokens.back().size();
    }
    text.remove_prefix(length);
  }
  return tokens;
}

std::string plain_lines(std::string_view bytes) {
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  if (bytes.starts_with(kByteOrderMark)) bytes.remove_prefix(kByteOrderMark.size());
  std::string text = boost::replace_all_copy(std::string(bytes), "\r\n", "\n");
  std::ranges::replace(text, '\r', '\n');
  if (!text.ends_with('\n')) text += '\n';
  return text;
}

Policy PolicyChoice::parse(std::string_view text, const std::filesystem::path& folder) {
  if (!boost::iends_with(text, ".v")) return {.name = Choice{policies()}.parse(text)};
  require_plain_name(text);
  Policy policy{.name = std::string(text),
                .source = plain_lines(support::read_file(folder / text, kLargestPolicy)),
                .origin = {folder / text}};
  if (policy.source.find_first_not_of(" \t\n") == std::string::npos) {
    throw std::invalid_argument("the file is empty");
  }
  if (policy.source.find('\0') != std::string::npos) {
    throw std::invalid_argument(
        "the file is UTF-16, or no text at all, and must be saved as UTF-8");
  }
  static_cast<void>(PolicyModule(policy));
  return policy;
}

std::string PolicyChoice::allowed() {
  return Choice{policies()}.allowed() + "; or a Verilog file that ends in .v";
}

PolicyModule::PolicyModule(const Policy& policy) {
  const std::string_view source =
      policy.source.empty() ? built_in_source(policy.name) : policy.source;
  const std::vector<std::string_view> tokens = verilog_tokens(source);
  names_.assign(tokens.begin(), tokens.end());

  const std::string ports = fmt::format("\"{}\"", kPortsFile);
  const auto at = std::ranges::find(tokens, ports);
  // Parameters may come between the name and the ports.
  const auto name = std::find(std::make_reverse_iterator(at), tokens.rend(), "module").base();
  if (std::ranges::count(tokens, ports) != 1 || name == tokens.begin() || at - name < 2 ||
      at[-1] != "include") {
    throw std::invalid_argument(
        fmt::format("one module must begin with: module NAME `include {}", ports));
  }
  text_ = source;
  text_.replace(static_cast<std::size_t>(name->data() - source.data()), name->size(),
                "atomesh_policy");
}

bool PolicyModule::mentions(std::string_view name) const {
  return std::ranges::find(names_, name) != names_.end();
}

}  // namespace atomesh::gen
