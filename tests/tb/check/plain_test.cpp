// Accesses outside transactions: each case is a legal history, and faults planted in it.
#include "tests/tb/check/histories.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("a load sees the last store performed, and the report quotes both") {
  const std::string_view rows = R"(
,0,0,init,0x100,4,,0x5,0,ok,0
0,0,1,st,0x100,4,,0x6,0,ok,10
1,0,9,ld,0x100,4,0x5,,0,ok,9
1,9,30,ld,0x100,4,0x6,,0,ok,11)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "0x6,,", "0x5,,")) ==
        "h: wrong value: core 1's ld (line 5, cycle 11) read 0x5 at 0x100, but memory holds 0x6; "
        "the word was last written by core 0's st (line 3, cycle 10)\n"
        "       3 | 0,0,1,st,0x100,4,,0x6,0,ok,10\n"
        "       5 | 1,9,30,ld,0x100,4,0x5,,0,ok,11");
  CHECK(verdict(with(rows, "0x5,,0,ok,9", "0x6,,0,ok,9")) ==
        Says{{"wrong value", "line 4", "holds 0x5, as it has from the start"}});
}

TEST_CASE("sizes mix, big-endian") {
  const std::string_view rows = R"(
0,0,1,st,0x8,8,,0x1122334455667788,0,ok,1
0,1,2,st,0x9,1,,0xaa,0,ok,2
0,2,3,st,0xe,2,,0xbbcc,0,ok,3
1,5,6,ld,0x8,4,0x11aa3344,,0,ok,6
1,6,7,ld,0xa,2,0x3344,,0,ok,7
1,7,8,ld,0xf,1,0xcc,,0,ok,8
1,8,9,ld,0x8,8,0x11aa33445566bbcc,,0,ok,9)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "1,0xcc", "1,0xbb")) == Says{{"read 0xbb at 0xf", "holds 0xcc"}});
  CHECK(verdict(with(rows, "5566bbcc", "55667788")) == Says{{"read 0x55667788 at 0xc"}});
}

TEST_CASE("a load passes buffered stores, and takes its bytes from the youngest") {
  const std::string_view rows = R"(
0,0,1,st,0x0,4,,0x1010101,0,ok,20
0,1,2,st,0x0,2,,0x202,0,ok,21
1,0,2,st,0x4,4,,0x7,0,ok,2
0,2,3,ld,0x0,8,0x202010100000007,,0,ok,3
1,2,4,ld,0x0,4,0x0,,0,ok,4)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "0x2020101", "0x1010101")) ==
        Says{{"own write not seen", "line 5", "line 3", "0x202 at 0x0 in the write buffer"}});
  CHECK(verdict(with(rows, "00000007", "00000000")) == Says{{"wrong value", "at 0x4"}});
  CHECK(verdict(with(rows, "ok,21", "ok,19")) == Says{{"store order", "line 3", "line 2"}});
  CHECK(verdict(with(rows, "ok,20", "ok,")) == Says{{"store order", "never performed"}});
}

TEST_CASE("fences wait for the write buffer") {
  for (const std::string fence :
       {"membar,,,,,0,ok,", "begin,,,,,1,ok,", "swap,0x8,4,0x0,0x1,0,ok,9", "ll,0x8,4,0x0,,0,ok,9",
        "ldstub,0x8,1,0x0,0xff,0,ok,9", "cas,0x8,4,0x0,,0,ok,9", "fetchadd,0x8,4,0x0,0x1,0,ok,9"}) {
    CAPTURE(fence);
    const std::string rows = "\n0,0,1,st,0x0,4,,0x1,0,ok,09\n0,1,9," + fence;
    CHECK(verdict(rows) == "pass");
    CHECK(verdict(with(rows, "09", "10")) == Says{{"fence", "did not wait for core 0's st"}});
    CHECK(verdict(with(rows, "09", "")) == Says{{"fence", "never performed"}});
  }
}

TEST_CASE("a run may end with stores in the buffer, which only their core sees") {
  const std::string_view rows = R"(
0,0,1,st,0x0,4,,0x1,0,ok,
0,1,2,ld,0x0,4,0x1,,0,ok,2
1,0,50,ld,0x0,4,0x0,,0,ok,50)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "0x0,,0,ok,50", "0x1,,0,ok,50")) == Says{{"wrong value"}});
}

TEST_CASE("an atomic reads and writes in one step") {
  const std::string_view rows = R"(
0,0,9,fetchadd,0x0,4,0x0,0x1,0,ok,3
1,0,9,fetchadd,0x0,4,0x1,0x2,0,ok,4
2,0,9,ldstub,0x3,1,0x2,0xff,0,ok,5
3,0,9,cas,0x0,4,0xff,,0,ok,6)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "0x1,0x2", "0x0,0x2")) == Says{{"wrong value", "line 3", "line 2"}});
  CHECK(verdict(with(rows, "0x2,0xff", "0x2,0x1")) == Says{{"must write 0xff"}});
}

TEST_CASE("sc needs its reservation, and no write from another core") {
  const std::string_view rows = R"(
0,0,1,ll,0x0,4,0x0,,0,ok,1
1,0,2,st,0x4,4,,0x0,0,ok,2
0,2,3,st,0x0,1,,0x9,0,ok,3
0,3,5,sc,0x0,4,,0x1,0,ok,5
0,5,6,sc,0x0,4,,,0,ok,)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "ll,", "ld,")) == Says{{"reservation", "no ll"}});
  CHECK(verdict(with(rows, "4,,,0,ok,", "4,,0x2,0,ok,6")) == Says{{"line 6", "no ll"}});
  CHECK(verdict(with(rows, "ll,0x0", "ll,0x8")) == Says{{"reservation", "another word"}});
  CHECK(verdict(with(rows, "0x9,0,ok,3", "0x9,0,ok,7")) == Says{{"fence", "sc"}});
  // The other core's store leaves the value as it was.
  const std::string rival = with(rows, "st,0x4", "st,0x0");
  CHECK(verdict(rival) == Says{{"reservation", "by another core, in cycle 2"}});
  CHECK(verdict(with(rival, "0x0,0,ok,2", "0x0,0,ok,4")) == Says{{"written by core 1's st"}});
}

TEST_CASE("a request takes effect between its issue and its response") {
  const std::string_view rows = R"(
0,5,9,ld,0x0,4,0x0,,0,ok,6
0,9,10,st,0x0,4,,0x1,0,ok,99)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "ok,6", "ok,4")) == Says{{"real time", "before it was issued"}});
  CHECK(verdict(with(rows, "ok,6", "ok,10")) == Says{{"real time", "after it was answered"}});
  CHECK(verdict(with(rows, "ok,99", "ok,8")) == Says{{"real time", "line 3"}});
  CHECK(verdict(with(rows, "0,9,10", "0,11,10")) == Says{{"real time", "answered in cycle 10"}});
  CHECK(verdict(with(rows, "0,9,10", "0,8,10")) == Says{{"two requests outstanding", "line 2"}});
}

TEST_CASE("a row has the columns that its operation and status call for") {
  const auto one = [](const std::string& row) { return verdict("\n0,0,1," + row); };
  CHECK(one("ld,0x1,3,,,0,error:alignment,") == "pass");
  CHECK(one("end,,,,,0,error:misuse,") == "pass");
  CHECK(one("logaddr,,,,,0,ok,") == "pass");
  CHECK(one("validate,,,,,0,ok,") == "pass");
  CHECK(one("ld,0x0,4,,,0,ok,1") == Says{{"ill-formed row", "lacks `read`"}});
  CHECK(one("ld,0x0,4,0x0,,0,ok,") == Says{{"lacks `performed`"}});
  CHECK(one("ld,0x0,4,0x0,0x0,0,ok,1") == Says{{"must not have `written`"}});
  CHECK(one("st,0x0,4,,,0,ok,1") == Says{{"lacks `written`"}});
  CHECK(one("swap,0x0,4,0x0,,0,ok,1") == Says{{"lacks `written`"}});
  CHECK(one("sc,0x0,4,0x0,,0,ok,1") == Says{{"must not have `read`"}});
  CHECK(one("sc,0x0,4,,0x1,0,ok,") == Says{{"lacks `performed`"}});
  CHECK(one("membar,,,,,0,ok,1") == Says{{"must not have `performed`"}});
  CHECK(one("st,0x0,4,,0x1,0,error:address,") == Says{{"error and so did nothing"}});
  CHECK(one("ld,0x2,4,0x0,,0,ok,1") == Says{{"not aligned"}});
  CHECK(one("ld,0x0,3,0x0,,0,ok,1") == Says{{"cannot have size 3"}});
  CHECK(one("swap,0x0,8,0x0,0x0,0,ok,1") == Says{{"cannot have size 8"}});
  CHECK(one("st,0x0,1,,0x100,0,ok,1") == Says{{"wider than its size"}});
}

}  // namespace
}  // namespace atomesh::test
