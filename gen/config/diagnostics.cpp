// Lists, quotations and spelling hints.
#include "gen/config/diagnostics.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

#include <fmt/format.h>

namespace atomesh::gen {
namespace {

constexpr std::size_t kLongestEcho = 60;

/// Levenshtein's distance, with letter case ignored.
std::size_t edit_distance(std::string_view typed, std::string_view name) {
  std::vector<std::size_t> row(name.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : typed) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const bool same = std::tolower(static_cast<unsigned char>(letter)) ==
                        std::tolower(static_cast<unsigned char>(name[i - 1]));
      const std::size_t best = std::min({diagonal + (same ? 0 : 1), row[i] + 1, row[i - 1] + 1});
      diagonal = std::exchange(row[i], best);
    }
  }
  return row.back();
}

}  // namespace

std::string one_of(const std::vector<std::string>& names) {
  if (names.size() == 1) return names.front();
  return fmt::format("{} or {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
}

std::string echo(std::string_view typed) {
  std::string text(typed.substr(0, kLongestEcho));
  if (typed.size() > kLongestEcho) text += "...";
  const bool plain = !text.empty() && std::ranges::all_of(text, [](unsigned char letter) {
    return std::isgraph(letter) != 0;
  });
  return plain ? text : fmt::format("{:?}", text);
}

std::string near_name_hint(std::string_view typed, const std::vector<std::string>& names,
                           std::string_view otherwise) {
  constexpr std::size_t kMostTypos = 2;
  std::string hint(otherwise);
  std::size_t nearest = kMostTypos + 1;
  for (const std::string& name : names) {
    std::size_t distance = edit_distance(typed, name);
    if (distance * 2 > name.size()) distance = kMostTypos + 1;  // Over half differs.
    if (typed.size() > 3 && name.starts_with(typed)) distance = std::min(distance, kMostTypos);
    if (distance < nearest) {
      nearest = distance;
      hint = fmt::format("did you mean {}?", name);
    }
  }
  return hint;
}

}  // namespace atomesh::gen
