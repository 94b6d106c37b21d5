// Reads the rows of a history from CSV records.
#include "support/csv_reader.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include "tb/history/columns.hpp"
#include "tb/history/csv.hpp"

namespace atomesh::tb {
namespace {

/// Titles and export notes may appear above the header.
constexpr unsigned kMostRecordsAboveHeader = 20;
constexpr std::uint64_t kHighestCore = 65535;
constexpr std::uint64_t kLatestCycle = std::numeric_limits<std::int64_t>::max();

std::optional<std::uint64_t> parse_digits(std::string_view text, int base) {
  std::uint64_t number = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number, base);
  if (error != std::errc{} || stop != end) return std::nullopt;
  return number;
}

/// A whole number that has been through floating point: "26.0" or "1.2345e+04". Not "1.23e+04",
/// which may have been rounded, and not "1.000", which may be a thousand.
std::optional<std::uint64_t> parse_whole_float(std::string_view text) {
  std::size_t shift = 0;
  const std::size_t e = text.find('e');
  if (e != std::string_view::npos) {
    std::string_view exponent = text.substr(e + 1);
    if (exponent.starts_with('+')) exponent.remove_prefix(1);
    shift = parse_digits(exponent, 10).value_or(text.size());
    text = text.substr(0, e);
  }
  const std::size_t point = std::min(text.find_first_of(".,"), text.size());
  const std::string_view fraction = text.substr(std::min(point + 1, text.size()));
  if (e == std::string_view::npos && fraction.size() == 3) return std::nullopt;
  if (shift > fraction.size()) return std::nullopt;
  if (fraction.find_first_not_of('0', shift) != std::string_view::npos) return std::nullopt;
  return parse_digits(std::string(text.substr(0, point)).append(fraction.substr(0, shift)), 10);
}

std::string printable(std::string_view text) {
  std::string shown(text);
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  return shown;
}

/// A field for an error message: shortened, and without control characters.
std::string show_field(std::string_view field) {
  constexpr std::size_t kLongest = 40;
  if (field.empty()) return "empty";
  return fmt::format("'{}{}'", printable(field.substr(0, kLongest)),
                     field.size() > kLongest ? "..." : "");
}

}  // namespace

class CsvReader::Parser {
 public:
  Parser(std::istream& in, std::string name) : records(in, std::move(name)) { read_header(); }

  void parse_record() {
    refuse_if_incomplete();
    check_width();
    is_initial = field(Column::Op) == "init";
    reset.reset();
    if (is_initial) {
      parse_initial();
    } else if (field(Column::Op) == "reset") {
      parse_reset();
    } else {
      parse_request();
    }
  }

  support::CsvReader records;
  Row row;
  bool is_initial = false;
  std::optional<Cycle> reset;

 private:
  void read_header() {
    const auto known = [](std::string_view title) {
      return std::find(kColumnNames.begin(), kColumnNames.end(), title) != kColumnNames.end();
    };
    const std::string header = fmt::format("{}", fmt::join(kColumnNames, ","));
    const auto& titles = records.fields();
    unsigned skipped = 0;
    do {
      if (skipped++ > kMostRecordsAboveHeader || !records.next()) {
        records.refuse("no header up to here; a history starts with " + header);
      }
    } while (std::count_if(titles.begin(), titles.end(), known) < 3);

    for (std::size_t i = 0; i < kColumnNames.size(); ++i) {
      const auto times = std::count(titles.begin(), titles.end(), kColumnNames[i]);
      if (times != 1) {
        records.refuse(fmt::format("column '{}' is {}; the header needs one each of {}",
                                   kColumnNames[i], times == 0 ? "missing" : "repeated", header));
      }
      const auto title = std::find(titles.begin(), titles.end(), kColumnNames[i]);
      places_[i] = static_cast<std::size_t>(title - titles.begin());
    }
    least_width_ = *std::max_element(places_.begin(), places_.end()) + 1;
    width_ = titles.size();
    records.keep_separator();
  }

  /// A recorder keeps such a line in its file until it has written all of it.
  void refuse_if_incomplete() const {
    constexpr std::string_view kMark = "incomplete:";
    if (!records.fields().front().starts_with(kMark)) return;
    const std::string_view text = records.text();
    const std::string_view why = text.substr(text.find(':'));
    records.refuse("the history is incomplete" +
                   printable(why.substr(0, why.find_last_not_of(" \t\r\n,;\"") + 1)));
  }

  void check_width() const {
    const auto& fields = records.fields();
    bool fits = fields.size() >= least_width_;
    for (std::size_t i = width_; i < fields.size(); ++i) fits = fits && fields[i].empty();
    if (!fits) {
      records.refuse(
          fmt::format("the header has {} fields, but this row has {}", width_, fields.size()));
    }
  }

  void parse_initial() {
    if (any_request_) records.refuse("an init row follows a request; init rows come first");
    const std::optional<Value> address = hex(Column::Addr, 4);
    if (!address || *address % 4 != 0) refuse(Column::Addr, "a multiple of 4 in an init row");
    if (decimal(Column::Size, 255) != 4) refuse(Column::Size, "4 in an init row");
    row = {.address = static_cast<Address>(*address), .written = hex(Column::Written, 4)};
    if (!row.written) refuse(Column::Written, "the word's value in an init row");
  }

  void parse_reset() {
    const Cycle cycle = decimal(Column::Answered, kLatestCycle);
    if (cycle < previous_.first) refuse_order();
    previous_ = {cycle, 0};
    reset = field(Column::Performed).empty() ? kNever : decimal(Column::Performed, cycle);
    any_request_ = false;
  }

  [[noreturn]] void refuse_order() const {
    records.refuse("this row is out of order; sort the rows by answered, and then by core");
  }

  void parse_request() {
    row = {.op = op(), .uncached = field(Column::Op).ends_with(kUncachedSuffix)};
    row.core = static_cast<CoreId>(decimal(Column::Core, kHighestCore));
    row.issued = decimal(Column::Issued, kLatestCycle);
    row.answered = decimal(Column::Answered, kLatestCycle);
    row.depth = static_cast<std::uint8_t>(decimal(Column::Depth, kMaxDepth));
    row.status = status();
    if (has_address(row.op)) {
      const std::optional<Value> address = hex(Column::Addr, 4);
      if (!address)
        refuse(Column::Addr,
               row.op == Op::Release ? "given for a release" : "given for an access to memory");
      row.address = static_cast<Address>(*address);
      row.size = static_cast<std::uint8_t>(decimal(Column::Size, 255));
    }
    row.read = hex(Column::Read, 8);
    row.written = hex(Column::Written, 8);
    if (!field(Column::Performed).empty()) row.performed = decimal(Column::Performed, kLatestCycle);
    if (std::pair{row.answered, row.core} < previous_) refuse_order();
    previous_ = {row.answered, row.core};
    any_request_ = true;
  }

  [[nodiscard]] Op op() const {
    std::string_view text = field(Column::Op);
    if (const std::optional<Op> known = parse_op(text)) return *known;
    if (text.ends_with(kUncachedSuffix)) {
      text.remove_suffix(kUncachedSuffix.size());
      if (const std::optional<Op> known = parse_op(text); known && accesses_memory(*known)) {
        return *known;
      }
    }
    std::string allowed = "one of init";
    for (unsigned i = 0; i < kOpCount; ++i) allowed.append(", ").append(name(static_cast<Op>(i)));
    refuse(Column::Op, allowed + ", ld-io, st-io, reset");
  }

  [[nodiscard]] Status status() const {
    const std::string_view text = field(Column::Status);
    if (const std::optional<Status> known = parse_status(text)) return *known;
    // The checker treats all causes alike, so an unknown cause is read as a known one.
    if (!text.ends_with(':')) {
      if (text.starts_with("abort:")) return Status::AbortConflict;
      if (text.starts_with("error:")) return Status::ErrorMisuse;
    }
    refuse(Column::Status, "ok, abort:CAUSE or error:CAUSE");
  }

  [[nodiscard]] std::uint64_t decimal(Column column, std::uint64_t most) const {
    std::optional<std::uint64_t> number = parse_digits(field(column), 10);
    if (!number) number = parse_whole_float(field(column));
    if (!number) refuse(column, "a whole number, with all its digits and no thousands separator");
    if (*number > most) refuse(column, fmt::format("at most {}", most));
    return *number;
  }

  [[nodiscard]] std::optional<Value> hex(Column column, unsigned bytes) const {
    const std::string_view text = field(column);
    if (text.empty()) return std::nullopt;
    const auto number = text.starts_with("0x") ? parse_digits(text.substr(2), 16) : std::nullopt;
    if (!number || (bytes < 8 && *number >> (8 * bytes) != 0)) {
      refuse(column, fmt::format("0x and a hexadecimal number of up to {} bytes", bytes));
    }
    return number;
  }

  [[nodiscard]] std::string_view field(Column column) const {
    return records.fields()[places_[static_cast<std::size_t>(column)]];
  }

  [[noreturn]] void refuse(Column column, std::string_view allowed) const {
    records.refuse(fmt::format("{} is {}, but must be {}",
                               kColumnNames[static_cast<std::size_t>(column)],
                               show_field(field(column)), allowed));
  }

  std::array<std::size_t, kColumnNames.size()> places_{};
  std::size_t least_width_ = 0;
  std::size_t width_ = 0;
  bool any_request_ = false;  ///< Since the last reset.
  std::pair<Cycle, CoreId> previous_;
};

CsvReader::CsvReader(std::istream& in, std::string name)
    : parser_(std::make_unique<Parser>(in, std::move(name))) {}

CsvReader::~CsvReader() = default;

bool CsvReader::next() {
  if (!parser_->records.next()) return false;
  parser_->parse_record();
  return true;
}

std::optional<Cycle> CsvReader::reset() const { return parser_->reset; }

void CsvReader::send(HistorySink& sink) const {
  if (parser_->reset) return;
  const Row& row = parser_->row;
  if (parser_->is_initial) {
    sink.initial(row.address, static_cast<Word>(row.written.value_or(0)));
  } else {
    sink.add(row);
  }
}

std::uint64_t CsvReader::line() const { return parser_->records.line(); }
std::string_view CsvReader::text() const { return parser_->records.text(); }

}  // namespace atomesh::tb
