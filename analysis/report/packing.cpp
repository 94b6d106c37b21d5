#include "analysis/report/packing.hpp"

#include <array>

namespace atomesh::analysis {

void pack(std::uint64_t number, std::string& text) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  for (; number >= 32; number /= 32) text += kDigits[32 + number % 32];
  text += kDigits[number];
}

std::size_t Words::index_of(std::string_view word) {
  if (const auto found = indices_.find(word); found != indices_.end()) return found->second;
  indices_.emplace(word, words_.size());
  words_.emplace_back(word);
  bytes_ += word.size();
  return words_.size() - 1;
}

void PackedTable::add(std::initializer_list<Cell> row) {
  constexpr std::array<std::string_view, 3> kTypes{"number", "optional", "word"};
  for (const auto& [column, value] : row) {
    if (columns.size() < row.size()) columns.push_back({column, kTypes.at(value.index())});
    if (const auto* word = std::get_if<std::string_view>(&value)) {
      pack(words_.index_of(*word), cells);
    } else if (const auto* optional = std::get_if<std::optional<std::uint32_t>>(&value)) {
      pack(*optional ? std::uint64_t{**optional} + 1 : 0, cells);
    } else {
      pack(std::get<std::uint64_t>(value), cells);
    }
  }
}

}  // namespace atomesh::analysis
