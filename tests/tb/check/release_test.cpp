// Early release: a released read must be right when it is made, and need not hold afterwards.
#include "tests/tb/check/histories.hpp"

namespace atomesh::test {
namespace {

constexpr std::string_view kReleased = R"(
0,0,1,begin,,,,,1,ok,
0,1,2,ld,0x24,4,0x0,,1,ok,2
0,2,3,validate,,,,,1,ok,
0,3,4,release,0x20,32,,,1,ok,
0,4,5,membar,,,,,1,ok,
1,0,6,st,0x24,4,,0x7,0,ok,6
1,6,7,st,0x40,4,,0x7,0,ok,7
0,7,8,ld,0x40,4,0x7,,1,ok,8
0,8,9,end,,,,,0,ok,9)";

TEST_CASE("a released read need not hold at a later read, or at the commit") {
  CHECK(verdict(kReleased) == "pass");
  CHECK(verdict(with(kReleased, "0x24,4,0x0", "0x24,4,0x7")) == Says{{"wrong value", "line 3"}});
}

TEST_CASE("a release covers only its own line, and only the reads before it") {
  for (const std::string& rows :
       {with(kReleased, "0x20,32", "0x0,32"), with(kReleased, "0x20,32", "0x20,4"),
        with(kReleased, "membar,,,,,1,ok,", "ld,0x24,4,0x0,,1,ok,5")}) {
    CAPTURE(rows);
    CHECK(verdict(rows) == Says{{"opacity"}});
    CHECK(verdict(with(rows, "ld,0x40,4,0x7", "ld,0x44,4,0x0")) == Says{{"commit not atomic"}});
  }
}

TEST_CASE("a load after a release may find a new value") {
  CHECK(verdict(with(kReleased, "ld,0x40", "ld,0x24")) == "pass");
}

TEST_CASE("a release of a written line changes nothing") {
  CHECK(verdict(with(kReleased, "validate,,,,,1,ok,", "st,0x3f,1,,0x1,1,ok,3")) ==
        Says{{"opacity"}});
  CHECK(verdict(with(kReleased, "validate,,,,,1,ok,", "st,0x1f,1,,0x1,1,ok,3")) == "pass");
}

TEST_CASE("a child's release leaves its parent's reads, and a parent's covers its ended child's") {
  const std::string_view rows = R"(
0,0,1,begin,,,,,1,ok,
0,1,2,validate,,,,,1,ok,
0,2,3,begin,,,,,2,ok,
0,3,4,ld,0x0,4,0x0,,2,ok,4
0,4,5,release,0x0,8,,,2,ok,
0,5,6,end,,,,,1,ok,
0,6,7,membar,,,,,1,ok,
1,0,8,st,0x0,8,,0x700000007,0,ok,8
0,8,9,ld,0x4,4,0x7,,1,ok,9
0,9,10,end,,,,,0,ok,10)";
  CHECK(verdict(rows) == "pass");
  for (const std::string& kept : {with(rows, "validate,,,,,1,ok,", "ld,0x0,4,0x0,,1,ok,2"),
                                  with(rows, "release,0x0,8", "release,0x8,8")}) {
    CHECK(verdict(kept) == Says{{"opacity"}});
    CHECK(verdict(with(kept, "membar,,", "release,0x0,8")) == "pass");
  }
}

TEST_CASE("a release names a whole line, and may be outside a transaction") {
  CHECK(verdict("\n0,0,1,release,0xffffffc0,64,,,0,ok,") == "pass");
  for (const std::string_view place : {"0x24,32", "0x20,2", "0x18,12", "0x20,0"}) {
    CHECK(verdict(with(kReleased, "0x20,32", place)) == Says{{"ill-formed row", "whole line"}});
  }
  CHECK(verdict(with(kReleased, "32,,,1,ok,", "32,,,1,ok,4")) == Says{{"must not have"}});
  CHECK_THROWS_WITH(verdict(with(kReleased, "0x20,32", ",32")),
                    doctest::Contains("must be given for a release"));
}

}  // namespace
}  // namespace atomesh::test
