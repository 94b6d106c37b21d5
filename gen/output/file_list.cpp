#include "gen/output/file_list.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <regex>
#include <sstream>
#include <stdexcept>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/core.h>

#include "gen/config/diagnostics.hpp"

namespace atomesh::gen {
namespace {

struct ListWord {
  std::string text;
  std::string place;

  [[noreturn]] void refuse(std::string_view why) const {
    throw std::invalid_argument(fmt::format("{}: {}: {}", place, echo(text), why));
  }
};

/// White space ends a word, except between double quotes.
std::size_t word_length(std::string_view text) {
  bool is_quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\n' || (!is_quoted && (text[at] == ' ' || text[at] == '\t'))) return at;
    if (text[at] == '"') is_quoted = !is_quoted;
  }
  return text.size();
}

std::vector<ListWord> list_words(std::string_view text, const std::string& path) {
  std::vector<ListWord> words;
  for (std::ptrdiff_t line = 1; !text.empty();) {
    const std::string place = fmt::format("{}:{}", path, line);
    std::string_view next = text.substr(0, word_length(text));
    if (text.starts_with("//") || text.starts_with('#')) {
      next = text.substr(0, text.find('\n'));
    } else if (text.starts_with("/*")) {
      const std::size_t end = text.find("*/", 2);
      if (end == std::string_view::npos) ListWord{"/*", place}.refuse("this comment has no end");
      next = text.substr(0, end + 2);
    } else if (next.empty() || next == "\\") {
      next = text.substr(0, 1);
    } else {
      words.push_back({std::string(next), place});
    }
    line += std::ranges::count(next, '\n');
    text.remove_prefix(next.size());
  }
  return words;
}

/// Without quotes, and with the values of $NAME, ${NAME} and $(NAME).
std::string expanded_path(const ListWord& word, std::string path) {
  static const std::regex variable_pattern(R"(\$(?:(\w+)|\{(\w+)\}|\((\w+)\)))");
  std::erase(path, '"');
  std::string done;
  for (std::smatch found; std::regex_search(path, found, variable_pattern); path = found.suffix()) {
    const std::string name = found.format("$1$2$3");
    const char* value = std::getenv(name.c_str());
    if (value == nullptr) word.refuse(fmt::format("the environment has no variable {}", name));
    done += found.prefix().str() + value;
  }
  return done + path;
}

/// These concern lint, or what holds here in any case.
bool is_needless_option(std::string_view word) {
  return word.starts_with("-W") || word.starts_with("+libext+") || word == "-sv" || word == "--sv";
}

/// The a and b of +option+a+b.
std::vector<std::string> plus_values(const std::string& option) {
  std::vector<std::string> values;
  std::istringstream text(option.substr(option.find('+', 1)));
  for (std::string value; std::getline(text, value, '+');) {
    if (!value.empty()) values.push_back(value);
  }
  return values;
}

}  // namespace

std::vector<ListEntry> parse_file_list(std::string_view text, const std::string& path) {
  using enum ListEntry::Kind;
  if (text.find('\0') != std::string_view::npos) {
    throw std::invalid_argument(path + ": this is not plain text; save it as UTF-8");
  }
  const std::map<std::string, ListEntry::Kind> with_argument{
      {"-v", Source}, {"-I", IncludeFolder}, {"-y", LibraryFolder},
      {"-D", Define}, {"-f", List},          {"-F", RelativeList}};

  std::vector<ListEntry> entries;
  const std::vector<ListWord> words = list_words(text, path);
  for (auto word = words.begin(); word != words.end(); ++word) {
    const auto add = [&](ListEntry::Kind kind, const std::string& value) {
      entries.push_back({kind,
                         kind == Define ? boost::replace_all_copy(value, "\\\"", "\"")
                                        : expanded_path(*word, value),
                         word->place});
    };
    const std::string& typed = word->text;
    if (with_argument.contains(typed)) {
      if (word + 1 == words.end()) word->refuse("needs a value");
      add(with_argument.at(typed), (++word)->text);
    } else if (typed.starts_with("-I") || typed.starts_with("-D")) {
      add(with_argument.at(typed.substr(0, 2)), typed.substr(2));
    } else if (typed.starts_with("+incdir+") || typed.starts_with("+define+")) {
      const ListEntry::Kind kind = typed.starts_with("+define+") ? Define : IncludeFolder;
      for (const std::string& value : plus_values(typed)) add(kind, value);
    } else if (!typed.starts_with('-') && !typed.starts_with('+')) {
      add(Source, typed);
    } else if (!is_needless_option(typed)) {
      word->refuse("unknown option; allowed: a file, +incdir+, +define+, -I, -D, -f, -F, -v or -y");
    }
  }
  return entries;
}

}  // namespace atomesh::gen
