// Writes the rows of a history as CSV records.
#include "tb/history/columns.hpp"
#include "tb/history/csv.hpp"

namespace atomesh::tb {

CsvWriter::CsvWriter(std::ostream& out) : csv_(out) {
  for (const std::string_view column : kColumnNames) csv_.text(column);
  csv_.end_record();
}

void CsvWriter::initial(Address address, Word value) {
  write(std::nullopt, "init",
        {.op = Op::Store, .address = address, .size = 4, .written = value, .performed = 0});
}

void CsvWriter::add(const Row& row) {
  if (row.uncached) {
    write(row.core, std::string(name(row.op)).append(kUncachedSuffix), row);
  } else {
    write(row.core, name(row.op == Op::Cancel ? Op::Abort : row.op), row);
  }
}

void CsvWriter::write(std::optional<CoreId> core, std::string_view op, const Row& row) {
  const bool is_placed = has_address(row.op);
  csv_.decimal(core);
  csv_.decimal(row.issued);
  csv_.decimal(row.answered);
  csv_.text(op);
  csv_.hex(is_placed ? std::optional(row.address) : std::nullopt);
  csv_.decimal(is_placed ? std::optional(row.size) : std::nullopt);
  csv_.hex(row.read);
  csv_.hex(row.written);
  csv_.decimal(row.depth);
  csv_.text(name(row.status));
  csv_.decimal(row.performed);
  csv_.end_record();
}

}  // namespace atomesh::tb
