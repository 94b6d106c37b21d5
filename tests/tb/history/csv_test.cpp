// Histories as CSV: the exact text written, the forms that are read, and those that are refused.
#include "tb/history/csv.hpp"

#include <array>
#include <sstream>
#include <stdexcept>
#include <vector>

#include <doctest/doctest.h>

namespace atomesh::tb {
namespace {

constexpr std::string_view kHeader =
    "core,issued,answered,op,address,size,read,written,depth,status,performed\n";

std::string sample() {
  return std::string(kHeader) +
         ",0,0,init,0x100,4,,0x5,0,ok,0\n"
         "0,1,2,begin,,,,,1,ok,\n"
         "0,2,27,ld,0x100,4,0x5,,1,ok,26\n"
         "0,28,55,abort,,,,,0,abort:explicit,\n"
         "1023,60,61,st,0xfffffff8,8,,0xffffffffffffffff,0,ok,9223372036854775807\n";
}

/// The text read and written again, or the refusal.
std::string reread(const std::string& text) {
  std::istringstream in(text);
  std::ostringstream out;
  CsvWriter writer(out);
  try {
    for (CsvReader reader(in, "h.csv"); reader.next();) reader.send(writer);
  } catch (const std::invalid_argument& refusal) {
    return refusal.what();
  }
  return out.str();
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  REQUIRE(text.find(from) != std::string::npos);
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string changed(std::string_view from, std::string_view to) {
  return reread(replaced(sample(), from, to));
}

TEST_CASE("the writer gives the documented text, with cancel as abort") {
  std::ostringstream out;
  CsvWriter writer(out);
  writer.initial(0x100, 5);
  writer.add({.issued = 1, .answered = 2, .op = Op::Begin, .address = 7, .size = 4, .depth = 1});
  writer.add({0, 2, 27, Op::Load, 0x100, 4, 5, {}, 1, Status::Ok, 26});
  writer.add({.issued = 28, .answered = 55, .op = Op::Cancel, .status = Status::AbortExplicit});
  writer.add({1023, 60, 61, Op::Store, 0xfffffff8, 8, {}, ~Value{0}, 0, Status::Ok, kNever / 2});
  CHECK(out.str() == sample());
  CHECK(reread(sample()) == sample());
}

TEST_CASE("what editors and spreadsheets do makes no difference") {
  const std::vector<std::pair<std::string_view, std::string_view>> changes{
      {"\n", "\r\n"},
      {"\n", "\r"},
      {"\n", "\n \n,,,\n"},
      {"\n", ",\n"},
      {",", ";"},
      {",", "\t"},
      {",", " , "},
      {"807\n", "807"},
      {"core,", "\xef\xbb\xbf\"Core\" ,"},
      {"core,", "sep=,\nA title, with a comma\n\ncore,"},
      {"ld,0x100", "LD,0X100"},
      {"\n", ",Latin-1 caf\xe9\n"},
      {",ok,", ",\"ok\","},
      {",27,", ",27.0,"},
      {",27,", ",2.7E+01,"},
      {"\n", ",5\" disk,\"a \"\"note\"\",\nof two lines\"\n"}};
  for (const auto& change : changes) {
    INFO(change.second);
    CHECK(changed(change.first, change.second) == sample());
  }
}

TEST_CASE("UTF-16 is read in either byte order") {
  std::string little = "\xff\xfe";
  std::string big = "\xfe\xff";
  for (const char c : sample()) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  CHECK(reread(little) == sample());
  CHECK(reread(big) == sample());
}

TEST_CASE("a character is kept whole where a read splits it") {
  std::string note;
  for (int i = 0; i < 10000; ++i) note += "\xe2\x82\xac";
  const std::string row = "0,1,2,membar,,,,,0,ok,," + note;
  std::string text = replaced(std::string(kHeader), "\n", ",note\n");
  for (int i = 0; i < 10; ++i) text += row + '\n';

  std::istringstream in(text);
  int intact = 0;
  for (CsvReader reader(in, "h.csv"); reader.next();) intact += reader.text() == row ? 1 : 0;
  CHECK(intact == 10);
}

TEST_CASE("columns are found by their names") {
  CHECK(reread("performed,status,note,depth,written,read,size,address,op,answered,issued,core\n"
               "26,ok,x,1,,0x5,4,0x100,ld,27,2,0\n") ==
        std::string(kHeader) + "0,2,27,ld,0x100,4,0x5,,1,ok,26\n");
}

TEST_CASE("a cause that is not known is still an abort, or an error") {
  CHECK(changed("abort:explicit", "abort:snoop") ==
        replaced(sample(), "abort:explicit", "abort:conflict"));
  CHECK(changed("abort:explicit", "error:parity") ==
        replaced(sample(), "abort:explicit", "error:misuse"));
}

TEST_CASE("lines are counted across reads, whichever way they end") {
  std::string rows;
  for (int i = 0; i < 70000; ++i) rows += "0,1,2,membar,,,,,0,ok,\r\n \r\n";
  CHECK(reread(std::string(kHeader) + rows + "x").starts_with("h.csv:140002: "));
}

TEST_CASE("a malformed file is refused with its line and the cause") {
  const std::vector<std::array<std::string_view, 3>> faults{
      {"core,issued,answered,op,address,size,read,written,depth,status,", "", "7: no header"},
      {",depth,", ",level,", "1: column 'depth' is missing"},
      {",performed", ",performed,op", "1: column 'op' is repeated"},
      {",1,ok,26", "", "4: the header has 11 fields, but this row has 8"},
      {",26", ",2,6", "4: the header has 11 fields, but this row has 12"},
      {",27,", ",,", "4: answered is empty, but must be a whole number"},
      {",27,", ",-27,", "4: answered is '-27'"},
      {",27,", ",27.5,", "4: answered is '27.5'"},
      {",27,", ",27.000,", "4: answered is '27.000'"},
      {",27,", ",\"1,027\",", "4: answered is '1,027'"},
      {",27,", ",2.7E+05,", "4: answered is '2.7e+05'"},
      {",27,", ",\x1b[m,", "4: answered is '?[m'"},
      {",27,", ",1,", "4: this row is out of order"},
      {"807", "808", "6: performed is '9223372036854775808', but must be at most"},
      {"1023", "65536", "6: core is '65536', but must be at most 65535"},
      {",1,ok,26", ",256,ok,26", "4: depth is '256'"},
      {",ld,", ",load,", "4: op is 'load', but must be one of init, ld, st,"},
      {"ld,0x100", "ld,", "4: address is empty"},
      {"ld,0x100", "ld,100", "4: address is '100', but must be 0x and"},
      {"ld,0x100", "ld,0x100000000", "4: address is '0x100000000'"},
      {"0xffffffffffffffff", "0x1ffffffffffffffff", "6: written is"},
      {"abort:explicit", "abort:", "5: status is 'abort:', but must be ok, abort:CAUSE or"},
      {"init,0x100", "init,0x102", "2: address is '0x102', but must be a multiple of 4"},
      {"init,0x100,4", "init,0x100,8", "2: size is '8'"},
      {",0x5,0,ok,0", ",,0,ok,0", "2: written is empty"},
      {",ld,", ",init,", "4: an init row follows a request"},
      {",ld,", ",\"l\"d,", "4: text follows a closing quote"},
      {",ld,", ",\"ld,", "4: a quote opens here and is never closed"}};
  for (const auto& fault : faults) {
    const std::string expected = "h.csv:" + std::string(fault[2]);
    CHECK(changed(fault[0], fault[1]).substr(0, expected.size()) == expected);
  }
  CHECK(reread("").starts_with("h.csv:1: no header"));
  CHECK(reread(std::string(200000, '\0')).starts_with("h.csv:1: a row is longer than"));
}

}  // namespace
}  // namespace atomesh::tb
