#include "gen/config/policy.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <stdexcept>

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/core.h>

#include "gen/config/domains.hpp"
#include "gen/read_file.hpp"

namespace atomesh::gen {

/// The files of rtl_templates/policies/, which the build compiles in.
const std::map<std::string_view, std::string_view>& policy_templates();

namespace {

constexpr std::size_t kLargestPolicy = 256 * kKibi;

/// The names and the strings of a Verilog text, in order.
std::vector<std::string_view> verilog_words(std::string_view text) {
  const auto in_name = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '$'; };
  const auto past = [&](std::string_view end, std::size_t from) {
    const std::size_t at = text.find(end, from);
    return at == std::string_view::npos ? text.size() : at + end.size();
  };
  std::vector<std::string_view> words;
  while (!text.empty()) {
    std::size_t length = 1;
    if (text.starts_with("//") || text.starts_with("/*")) {
      length = past(text[1] == '/' ? "\n" : "*/", 2);
    } else if (text.front() == '"') {
      words.push_back(text.substr(0, length = past("\"", 1)));
    } else if (in_name(static_cast<unsigned char>(text.front()))) {
      words.emplace_back(text.begin(), std::ranges::find_if_not(text, in_name));
      length = words.back().size();
    }
    text.remove_prefix(length);
  }
  return words;
}

std::string_view built_in_source(std::string name) {
  std::ranges::replace(name, '-', '_');
  return policy_templates().at(name + ".v");
}

}  // namespace

Policy PolicyChoice::parse(std::string_view text, const std::filesystem::path& folder) {
  if (!boost::iends_with(text, ".v")) return {.name = Choice{policies()}.parse(text)};
  require_plain_name(text);
  Policy policy{.name = std::string(text), .source = read_file(folder / text, kLargestPolicy)};
  if (constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
      policy.source.starts_with(kByteOrderMark)) {
    policy.source.erase(0, kByteOrderMark.size());
  }
  if (policy.source.empty()) throw std::invalid_argument("the file is empty");
  if (!policy.source.ends_with('\n')) policy.source += '\n';
  static_cast<void>(PolicyModule(policy));
  return policy;
}

std::string PolicyChoice::allowed() {
  return Choice{policies()}.allowed() + "; or a Verilog file that ends in .v";
}

PolicyModule::PolicyModule(const Policy& policy) {
  const std::string_view source =
      policy.source.empty() ? built_in_source(policy.name) : policy.source;
  const std::vector<std::string_view> words = verilog_words(source);
  names_.assign(words.begin(), words.end());

  const std::string ports = fmt::format("\"{}\"", kPortsFile);
  const auto at = std::ranges::find(words, ports);
  if (std::ranges::count(words, ports) != 1 || at - words.begin() < 3 || at[-3] != "module" ||
      at[-1] != "include") {
    throw std::invalid_argument(
        fmt::format("one module must begin with: module NAME `include {}", ports));
  }
  text_ = source;
  text_.replace(static_cast<std::size_t>(at[-2].data() - source.data()), at[-2].size(),
                "atomesh_policy");
}

bool PolicyModule::mentions(std::string_view name) const {
  return std::ranges::find(names_, name) != names_.end();
}

}  // namespace atomesh::gen
