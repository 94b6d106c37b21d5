// A history comes back from its file as it went in, and any other bytes get a verdict or a refusal.
#include <algorithm>
#include <sstream>

#include <fmt/format.h>

#include "tb/check/check_file.hpp"
#include "tb/history/columns.hpp"
#include "tb/history/csv.hpp"
#include "tb/wrong.hpp"
#include "tests/properties/property.hpp"

namespace atomesh::test {
namespace {

/// Each member of all that it is given, as text. A file does not tell `cancel` from `abort`.
struct Transcript final : tb::HistorySink {
  void initial(tb::Address address, tb::Word value) override {
    text += fmt::format("init {} {}\n", address, value);
  }
  void add(const tb::Row& row) override {
    const auto shown = [](std::optional<std::uint64_t> it) {
      return it ? std::to_string(*it) : "-";
    };
    text += fmt::format("{} {} {} {} {} {} {} {} {} {} {}\n", row.core, row.issued, row.answered,
                        tb::name(row.op == tb::Op::Cancel ? tb::Op::Abort : row.op), row.address,
                        row.size, shown(row.read), shown(row.written), row.depth,
                        tb::name(row.status), shown(row.performed));
  }
  std::string text;
};

constexpr std::uint64_t kLastCycle = ~std::uint64_t{0} >> 1;

std::optional<std::uint64_t> perhaps(std::uint64_t most) {
  return one_in(2) ? std::optional(between(0, most)) : std::nullopt;
}

tb::Row any_row(tb::Cycle answered) {
  tb::Row row{.core = static_cast<tb::CoreId>(between(0, 1023)),
              .issued = between(0, answered),
              .answered = answered,
              .op = static_cast<tb::Op>(below(tb::kOpCount)),
              .read = perhaps(~tb::Value{0}),
              .written = perhaps(~tb::Value{0}),
              .depth = static_cast<std::uint8_t>(between(0, tb::kMaxDepth)),
              .status = static_cast<tb::Status>(below(tb::kStatusCount)),
              .performed = perhaps(kLastCycle)};
  if (tb::has_address(row.op)) {
    row.address = static_cast<tb::Address>(between(0, 0xffffffff));
    row.size = static_cast<std::uint8_t>(1U << below(4));
  }
  return row;
}

struct Written {
  std::string file;
  std::string transcript;
};

/// Rows in order, which need not be what a design could do.
Written any_history() {
  std::ostringstream file;
  tb::CsvWriter writer(file);
  Transcript transcript;
  while (one_in(2)) {
    const auto address = static_cast<tb::Address>(4 * between(0, 0x3fffffff));
    const auto value = static_cast<tb::Word>(between(0, 0xffffffff));
    writer.initial(address, value);
    transcript.initial(address, value);
  }
  for (tb::Cycle now = 0; now < kLastCycle && below(5) > 0;) {
    now += between(1, kLastCycle - now);
    const tb::Row row = any_row(now);
    writer.add(row);
    transcript.add(row);
  }
  return {file.str(), transcript.text};
}

std::string read_back(const std::string& text) {
  RC_LOG() << text;
  std::istringstream file(text);
  Transcript transcript;
  for (tb::CsvReader reader(file, "any.csv"); reader.next();) reader.send(transcript);
  return transcript.text;
}

/// As a spreadsheet might save it.
std::string saved_again(const std::string& file) {
  const std::string separator = any_text({",", ";", "\t", ", "});
  const std::string quote = any_text({"", "\""});
  const std::string end = any_text({"\n", "\r\n", "\r", "\n\n"});
  std::vector<std::size_t> order;
  for (std::size_t column = 0; column < tb::kColumnNames.size(); ++column) {
    order.insert(order.end() - static_cast<long>(below(column + 1)), column);
  }

  std::string text = any_text({"", "\xef\xbb\xbf"});
  std::istringstream lines(file);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    std::vector<std::string> fields(order.size());
    for (const std::size_t place : order) {
      std::getline(cells, fields[place], ',');
      fields[place] = fmt::format("{0}{1}{0}", quote, fields[place]);
    }
    text += in_any_case(fmt::format("{}{}", fmt::join(fields, separator), end));
  }
  return text.substr(0, text.size() - below(2));
}

PROPERTY("a history is read as it was written") {
  const Written history = any_history();
  RC_ASSERT(read_back(history.file) == history.transcript);
}

PROPERTY("a history is read the same after a spreadsheet has saved it") {
  const Written history = any_history();
  RC_ASSERT(read_back(saved_again(history.file)) == history.transcript);
}

PROPERTY("any bytes as a history give a verdict, or a refusal with the line") {
  std::string text = any_history().file;
  if (below(4) > 0) {
    text = damaged(text, {",", ";", "\"", "\"\"", "\n", "\r", " ", ".0", "e+", "e99", "0x", "-",
                          "init", "abort:", "18446744073709551616", "\xff\xfe"});
  }
  RC_LOG() << fmt::format("{:?}\n", text);
  std::istringstream file(text);
  try {
    tb::check_file(file, "any.csv");
    RC_TAG("right");
  } catch (const tb::Wrong&) {
    RC_TAG("wrong");
  } catch (const std::invalid_argument& error) {
    RC_LOG() << error.what();
    RC_ASSERT(points_into(error.what(), "any.csv", text));
  }
}

}  // namespace
}  // namespace atomesh::test
