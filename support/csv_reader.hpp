// Reads CSV as editors and spreadsheets save it, one record at a time.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include <csv.h>

#include "support/text_reader.hpp"

namespace atomesh::support {

/// The separator may be a comma, a semicolon or a tab.
class CsvReader {
 public:
  /// `name` is the file's name in messages.
  CsvReader(std::istream& in, std::string name);
  CsvReader(const CsvReader&) = delete;
  CsvReader& operator=(const CsvReader&) = delete;
  ~CsvReader();

  /// Moves to the next record that is not blank. Returns false at the end of the file.
  bool next();

  /// Until this is called, each record is split at the separator that is most frequent in it.
  void keep_separator() { separator_known_ = true; }

  /// Unquoted, trimmed and in lower case. Valid until next().
  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }
  [[nodiscard]] std::string_view text() const { return record_; }
  /// The line on which the record starts, counted from 1.
  [[nodiscard]] std::uint64_t line() const { return line_; }

  /// Throws std::invalid_argument, with the file's name and the record's line.
  [[noreturn]] void refuse(std::string_view problem) const;

 private:
  bool read_record();
  bool append_line();
  void choose_separator();
  void parse(std::string_view text);
  void add_field(std::string_view field);

  std::istream& in_;
  std::string name_;
  TextReader lines_;
  csv_parser parser_{};
  bool separator_known_ = false;
  bool record_ended_ = false;
  std::uint64_t lines_read_ = 0;
  std::uint64_t line_ = 1;
  std::string record_;
  std::vector<char> field_bytes_;  ///< Large enough for any record, so it never moves.
  std::size_t field_bytes_used_ = 0;
  std::vector<std::string_view> fields_;
};

}  // namespace atomesh::support
