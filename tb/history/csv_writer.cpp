// Writes a history as CSV.
#include <array>
#include <charconv>
#include <ostream>

#include "tb/history/columns.hpp"
#include "tb/history/csv.hpp"

namespace atomesh::tb {
namespace {

/// One line, put together on the stack so that the stream is called once a row.
class CsvLine {
 public:
  void text(std::string_view field = {}) {
    size_ += field.copy(&bytes_[size_], field.size());
    bytes_[size_++] = ',';
  }

  void decimal(std::optional<std::uint64_t> number) { digits(number, 10); }

  void hex(std::optional<std::uint64_t> number) {
    if (number) {
      bytes_[size_++] = '0';
      bytes_[size_++] = 'x';
    }
    digits(number, 16);
  }

  void write(std::ostream& out) {
    bytes_[size_ - 1] = '\n';
    out.write(bytes_.data(), static_cast<std::streamsize>(size_));
  }

 private:
  static constexpr std::size_t kWidestField = 24;

  void digits(std::optional<std::uint64_t> number, int base) {
    if (number) {
      char* start = &bytes_[size_];
      const char* end = std::to_chars(start, start + kWidestField, *number, base).ptr;
      size_ += static_cast<std::size_t>(end - start);
    }
    text();
  }

  std::array<char, (kColumnNames.size() + 1) * kWidestField> bytes_;
  std::size_t size_ = 0;
};

/// The fields after `core`.
void append_fields(CsvLine& line, const Row& row, std::string_view op) {
  line.decimal(row.issued);
  line.decimal(row.answered);
  line.text(op);
  if (accesses_memory(row.op)) {
    line.hex(row.address);
    line.decimal(row.size);
  } else {
    line.text();
    line.text();
  }
  line.hex(row.read);
  line.hex(row.written);
  line.decimal(row.depth);
  line.text(name(row.status));
  line.decimal(row.performed);
}

}  // namespace

CsvWriter::CsvWriter(std::ostream& out) : out_(out) {
  CsvLine line;
  for (const std::string_view column : kColumnNames) line.text(column);
  line.write(out_);
}

void CsvWriter::initial(Address address, Word value) {
  CsvLine line;
  line.text();
  append_fields(line,
                {.op = Op::Store, .address = address, .size = 4, .written = value, .performed = 0},
                "init");
  line.write(out_);
}

void CsvWriter::add(const Row& row) {
  CsvLine line;
  line.decimal(row.core);
  if (row.uncached) {
    append_fields(line, row, std::string(name(row.op)).append(kUncachedSuffix));
  } else {
    append_fields(line, row, name(row.op == Op::Cancel ? Op::Abort : row.op));
  }
  line.write(out_);
}

}  // namespace atomesh::tb
