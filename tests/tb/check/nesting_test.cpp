// Nested transactions: children that abort alone, and open children that commit on their own.
#include "tests/tb/check/histories.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("a child's abort takes back its writes and its reads, and leaves its parent's") {
  const std::string_view rows = R"(
0,0,1,begin,,,,,1,ok,
0,1,2,st,0x0,4,,0x1,1,ok,2
0,2,3,ld,0x8,4,0x0,,1,ok,3
0,3,4,begin,,,,,2,ok,
0,4,5,st,0x0,4,,0x2,2,ok,5
0,5,6,ld,0x4,4,0x0,,2,ok,6
1,0,7,st,0x4,4,,0x7,0,ok,7
0,6,8,end,,,,,1,abort:conflict,
0,8,9,begin,,,,,2,ok,
0,9,10,ld,0x0,4,0x1,,2,ok,10
0,10,11,ld,0x4,4,0x7,,2,ok,11
0,11,12,end,,,,,1,ok,
0,12,14,end,,,,,0,ok,14
1,7,15,ld,0x0,4,0x1,,0,ok,15)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "0x1,,2,ok,10", "0x2,,2,ok,10")) == Says{{"own write not seen"}});
  CHECK(verdict(with(rows, "0x1,,2,ok,10", "0x0,,2,ok,10")) == Says{{"own write not seen"}});
  CHECK(verdict(with(rows, "0x1,,0,ok,15", "0x2,,0,ok,15")) == Says{{"was rolled back"}});
  CHECK(verdict(with(rows, "0x7,,2,ok,11", "0x0,,2,ok,11")) == Says{{"commit not atomic"}});
  CHECK(verdict(with(rows, "1,abort:conflict", "2,abort:conflict")) == Says{{"1 or less"}});
  CHECK(verdict(with(rows, "12,end,,,,,1,ok,", "12,end,,,,,1,ok,12")) ==
        Says{{"only an open child commits on its own", "line 10"}});
}

TEST_CASE("aborting only the child does not resolve a conflict with what the parent read") {
  const std::string_view rows = R"(
0,0,1,begin,,,,,1,ok,
0,1,2,ld,0x0,4,0x0,,1,ok,2
0,2,3,begin,,,,,2,ok,
1,0,4,st,0x0,8,,0x700000007,0,ok,4
0,3,5,validate,,,,,1,abort:conflict,
0,5,6,begin,,,,,0,abort:conflict,)";
  CHECK(verdict(rows) == "pass");
  const auto then = [&](std::string_view row) {
    return verdict(with(rows, "begin,,,,,0,abort:conflict,", row));
  };
  CHECK(then("ld,0x4,4,0x7,,1,ok,6") == Says{{"opacity", "line 3"}});
  CHECK(then("end,,,,,0,ok,6") == Says{{"commit not atomic", "line 3"}});
  CHECK(then("ld,0x4,4,,,1,abort:conflict,") == "pass");
  CHECK(then("ld,0x4,4,,,2,abort:conflict,") == Says{{"nesting"}});
}

constexpr std::string_view kOpenCounter = R"(
0,0,1,begin,,,,,1,ok,
0,1,2,st,0x8,4,,0x5,1,ok,2
0,2,3,ld,0x0,4,0x0,,1,ok,3
0,3,4,begin-open,,,,,2,ok,
0,4,5,ld,0x8,4,0x5,,2,ok,5
0,5,6,fetchadd,0x0,4,0x0,0x1,2,ok,6
1,0,7,st,0x10,4,,0x9,0,ok,7
0,6,8,end,,,,,1,ok,8
1,7,9,ld,0x0,4,0x1,,0,ok,9
0,8,10,ld,0x0,4,0x1,,1,ok,10
0,10,11,end,,,,,0,abort:conflict,
1,9,12,ld,0x0,8,0x100000000,,0,ok,12
1,12,13,ld,0x8,4,0x0,,0,ok,13)";

TEST_CASE("an open commit is seen at once, by its parent too, and outlives the parent's abort") {
  const auto changed = [](std::string_view from, std::string_view to) {
    return verdict(with(kOpenCounter, from, to));
  };
  CHECK(verdict(kOpenCounter) == "pass");
  CHECK(changed("0x1,,0,ok,9", "0x0,,0,ok,9") == Says{{"wrong value", "line 10"}});
  CHECK(changed("0x1,,1,ok,10", "0x0,,1,ok,10") == Says{{"wrong value", "since core 0's end"}});
  CHECK(changed("0x100000000", "0x0") == Says{{"wrong value", "line 13"}});
  CHECK(changed("0x0,,0,ok,13", "0x5,,0,ok,13") == Says{{"was rolled back"}});
  CHECK(changed("end,,,,,1,ok,8", "end,,,,,1,ok,") == Says{{"had not committed"}});

  // The parent's first read of the counter need not hold at its commit.
  const std::string commits = with(kOpenCounter, "0,abort:conflict,", "0,ok,11");
  CHECK(verdict(with(commits, "0x0,,0,ok,13", "0x5,,0,ok,13")) == "pass");
}

TEST_CASE("an open commit is atomic, also where it only repeats a read of its parent's") {
  CHECK(verdict(with(kOpenCounter, "st,0x10", "st,0x0")) ==
        Says{{"commit not atomic", "core 0's fetchadd"}});
}

TEST_CASE("an open child must not commit a byte that an ancestor has written") {
  CHECK(verdict(with(kOpenCounter, "ld,0x8,4,0x5,,2", "st,0xb,1,,0x6,2")) ==
        Says{{"nesting", "an outer level has written there", "line 3"}});
}

TEST_CASE("an open commit releases the child's reads, and not its parent's") {
  const std::string_view rows = R"(
0,0,1,begin,,,,,1,ok,
0,1,2,ld,0x0,4,0x0,,1,ok,2
0,2,3,begin-open,,,,,2,ok,
0,3,4,ld,0x4,4,0x0,,2,ok,4
0,4,5,end,,,,,1,ok,5
1,0,6,st,0x4,4,,0x7,0,ok,6
0,5,7,ld,0x4,4,0x7,,1,ok,7
0,7,8,end,,,,,0,ok,8)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "st,0x4,4,,0x7", "st,0x0,8,,0x700000007")) == Says{{"opacity"}});
}

}  // namespace
}  // namespace atomesh::test
