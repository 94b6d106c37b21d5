// Numbers and tables as short strings, which a browser reads far sooner than JSON's own.
// page/run.js unpacks them.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace atomesh::analysis {

/// Appends a number as digits of base 64, five bits to a digit, lowest first. The sixth bit says
/// that more follow.
void pack(std::uint64_t number, std::string& text);

/// The strings of all tables, each kept once.
class Words {
 public:
  std::size_t index_of(std::string_view word);

  [[nodiscard]] const std::vector<std::string>& all() const { return words_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  std::map<std::string, std::size_t, std::less<>> indices_;
  std::vector<std::string> words_;
  std::size_t bytes_ = 0;
};

/// Rows of packed numbers. A `word` is its index; an `optional` is 0, or its value plus 1.
class PackedTable {
 public:
  struct Cell {
    std::string_view column;
    std::variant<std::uint64_t, std::optional<std::uint32_t>, std::string_view> value;
  };

  explicit PackedTable(Words& words) : words_(words) {}

  /// Each row has the columns of the first, in the same order and with the same types.
  void add(std::initializer_list<Cell> row);

  /// The name and the type of each.
  std::vector<std::vector<std::string_view>> columns;
  std::string cells;

 private:
  Words& words_;
};

}  // namespace atomesh::analysis
