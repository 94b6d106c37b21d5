#include "gen/config/protocol_words.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/core.h>

#include "gen/config/diagnostics.hpp"

namespace atomesh::gen::script {
namespace {

constexpr std::size_t kLongestWord = 64;
constexpr std::size_t kLongestText = 200;

void skip(std::string_view& line, std::string_view characters) {
  line.remove_prefix(std::min(line.find_first_not_of(characters), line.size()));
}

/// A text goes, as it is, into strings of Verilog and Murphi and into tables of Markdown.
std::string_view quoted_text(std::string_view line, const SourceLine& place) {
  const std::size_t end = line.find('"', 1);
  if (end == std::string_view::npos) place.refuse("the text has no closing quote on this line");
  const std::string_view text = line.substr(1, end - 1);
  if (text.empty() || text.size() > kLongestText) {
    place.refuse(fmt::format("a text has 1 to {} bytes", kLongestText));
  }
  if (text.find_first_of("\\`%|<") != std::string_view::npos ||
      std::ranges::any_of(text, [](unsigned char letter) { return std::iscntrl(letter) != 0; })) {
    place.refuse("a text cannot have a tab or one of \\ ` % | <");
  }
  return text;
}

std::string_view plain_word(std::string_view line, const SourceLine& place) {
  const std::string_view word = line.substr(0, line.find_first_of(" \t,:#!\""));
  if (word.empty()) place.refuse("a name must follow !");
  if (std::ranges::any_of(word, [](unsigned char letter) { return std::isgraph(letter) == 0; })) {
    place.refuse(
        fmt::format("{} is not plain ASCII; use plain spaces, and \" as the quote", echo(word)));
  }
  if (word.size() > kLongestWord) {
    place.refuse(fmt::format("{} has more than {} letters", echo(word), kLongestWord));
  }
  return word;
}

}  // namespace

Words words_of(std::string_view line, const SourceLine& place) {
  Words words;
  for (skip(line, " \t,"); !line.empty() && line.front() != '#'; skip(line, " \t,")) {
    Word word{.place = place, .negated = line.front() == '!', .quoted = line.front() == '"'};
    if (word.negated) {
      line.remove_prefix(1);
      skip(line, " \t");
    }
    if (word.quoted) {
      word.text = quoted_text(line, place);
    } else {
      word.text =
          !word.negated && line.front() == ':' ? line.substr(0, 1) : plain_word(line, place);
    }
    line.remove_prefix(word.text.size() + (word.quoted ? 2 : 0));
    words.push_back(word);
  }
  return words;
}

}  // namespace atomesh::gen::script
