// Writes CSV, with commas and LF line ends.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

namespace atomesh::support {

/// Each of text(), decimal() and hex() adds a field. Write errors are left in the stream's state.
class CsvWriter {
 public:
  explicit CsvWriter(std::ostream& out) : out_(out) {}

  /// Quoted where necessary. A text that a spreadsheet would run as a formula gets a leading
  /// apostrophe.
  void text(std::string_view field);

  /// An absent number gives an empty field.
  void decimal(std::optional<std::uint64_t> number);
  void hex(std::optional<std::uint64_t> number);

  /// Writes the record, which must have a field, in one call of the stream.
  void end_record();

 private:
  std::ostream& out_;
  std::string record_;  ///< Each field is followed by a comma.
};

}  // namespace atomesh::support
