// Splits CSV text into records and fields, as editors and spreadsheets save it.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

namespace atomesh::tb {

/// Takes UTF-8 or UTF-16, any line ends, quoted fields, and commas, semicolons or tabs.
class CsvRecords {
 public:
  CsvRecords(std::istream& in, std::string name);

  /// Moves to the next record that has anything in it. False at the end of the file.
  bool next();

  /// Until this is called, each record is split at whichever separator it has most of.
  void keep_separator() { separator_known_ = true; }

  /// Trimmed, without their outer quotes, and in lower case. Valid until next().
  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }
  [[nodiscard]] std::string_view text() const { return record_; }
  [[nodiscard]] std::uint64_t line() const { return line_; }

  /// Throws std::invalid_argument, with the file's name and the record's line.
  [[noreturn]] void refuse(std::string_view problem) const;

 private:
  enum class Encoding : std::uint8_t { Unknown, Bytes, Utf16Little, Utf16Big };

  bool refill();
  void detect_encoding();
  bool append_line();
  void choose_separator();
  /// False if the record ends inside quotes.
  bool split();

  std::istream& in_;
  std::string name_;
  Encoding encoding_ = Encoding::Unknown;
  std::string chunk_;
  std::size_t position_ = 0;  ///< In chunk_.
  bool after_cr_ = false;
  std::uint64_t lines_read_ = 0;
  std::uint64_t line_ = 1;
  char separator_ = ',';
  bool separator_known_ = false;
  std::string record_;
  std::string lower_;
  std::vector<std::string_view> fields_;
};

}  // namespace atomesh::tb
