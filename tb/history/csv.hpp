// A history as a CSV file. docs/reference/history.md describes the format.
#pragma once

#include <iosfwd>
#include <memory>
#include <optional>
#include <string>

#include "support/csv_writer.hpp"
#include "tb/history/row.hpp"

namespace atomesh::tb {

/// Writes the header at once, and each row as it comes. Errors are left in the stream's state.
class CsvWriter final : public HistorySink {
 public:
  explicit CsvWriter(std::ostream& out);

  void initial(Address address, Word value) override;
  void add(const Row& row) override;

 private:
  void write(std::optional<CoreId> core, std::string_view op, const Row& row);

  support::CsvWriter csv_;
};

/// Reads a history row by row. Throws std::invalid_argument, with `name` and the line, for a file
/// that does not follow the format. The Checker decides whether the history is legal.
class CsvReader {
 public:
  /// Reads up to the header.
  CsvReader(std::istream& in, std::string name);
  ~CsvReader();

  /// Moves to the next row. False at the end of the file.
  bool next();

  /// If the current row is a reset: the first cycle in which a request that it cut off took effect,
  /// or kNever.
  [[nodiscard]] std::optional<Cycle> reset() const;

  /// Passes the current row, unless it is a reset, to `sink`.
  void send(HistorySink& sink) const;

  /// The line on which the current row starts, counted from 1, and its text.
  [[nodiscard]] std::uint64_t line() const;
  [[nodiscard]] std::string_view text() const;

 private:
  class Parser;
  std::unique_ptr<Parser> parser_;
};

}  // namespace atomesh::tb
