// Transactions: each case is a legal history, and faults planted in it.
#include "tests/tb/check/histories.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("a transaction's stores appear at its commit, and only it sees them before") {
  const std::string_view rows = R"(
0,0,1,begin,,,,,1,ok,
0,1,2,st,0x0,4,,0x7,1,ok,2
0,2,3,ld,0x2,2,0x7,,1,ok,3
1,0,4,ld,0x0,4,0x0,,0,ok,4
1,4,7,ld,0x0,4,0x7,,0,ok,7
0,3,40,end,,,,,0,ok,6)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "1,ok,2", "1,ok,")) == "pass");
  CHECK(verdict(with(rows, "1,ok,2", "1,ok,6")) == "pass");
  CHECK(verdict(with(rows, "1,ok,2", "1,ok,7")) == Says{{"fence", "after its attempt ended"}});
  CHECK(verdict(with(rows, "2,0x7", "2,0x0")) == Says{{"own write not seen", "line 4", "line 3"}});
  CHECK(verdict(with(rows, "0x0,,0,ok,4", "0x7,,0,ok,4")) ==
        Says{{"wrong value", "core 0's st (line 3, cycle 2), which had not committed"}});
  CHECK(verdict(with(rows, "0x7,,0,ok,7", "0x0,,0,ok,7")) ==
        Says{{"wrong value", "last written by core 0's end (line 7"}});
  CHECK(verdict(with(rows, "0,ok,6", "0,ok,")) == Says{{"lacks `performed`"}});
  CHECK(verdict(with(rows, "0,ok,6", "0,ok,41")) == Says{{"real time"}});
}

TEST_CASE("an aborted attempt leaves nothing behind") {
  const std::string_view rows = R"(
0,0,1,begin,,,,,1,ok,
0,1,2,st,0x0,4,,0x7,1,ok,2
0,2,5,st,0x4,4,,,0,abort:conflict,
0,5,9,begin,,,,,1,ok,
0,9,10,ld,0x0,4,0x0,,1,ok,10
1,0,20,ld,0x0,4,0x0,,0,ok,20)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "conflict", "some-later-cause")) == "pass");
  CHECK(verdict(with(rows, "0x0,,0", "0x7,,0")) == Says{{"line 7", "line 3", "was rolled back"}});
  CHECK(verdict(with(rows, "0x0,,1", "0x7,,1")) == Says{{"line 6", "line 3", "was rolled back"}});
  CHECK(verdict(with(rows, "4,,,0", "4,,0x1,0")) == Says{{"did nothing, yet has `written`"}});
  CHECK(verdict(with(rows, "conflict,", "conflict,4")) == Says{{"yet has `performed`"}});
  CHECK(verdict(with(rows, "conflict", "explicit")) == Says{{"did not ask for"}});
}

TEST_CASE("a transaction may not read a store that commits only later") {
  const std::string_view rows = R"(
0,0,1,begin,,,,,1,ok,
1,0,1,begin,,,,,1,ok,
0,1,2,st,0x0,4,,0x7,1,ok,2
0,2,5,end,,,,,0,ok,5
1,1,8,ld,0x0,4,0x7,,1,ok,6
1,8,9,end,,,,,0,ok,9)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "ok,6", "ok,4")) == Says{{"wrong value", "had not committed"}});
}

TEST_CASE("what a transaction read must still hold at its commit") {
  const std::string_view skew = R"(
0,0,1,begin,,,,,1,ok,
1,0,1,begin,,,,,1,ok,
0,1,2,ld,0x0,4,0x0,,1,ok,2
1,1,2,ld,0x4,4,0x0,,1,ok,2
0,2,3,st,0x4,4,,0x1,1,ok,
1,2,3,st,0x0,4,,0x1,1,ok,
0,3,9,end,,,,,0,ok,5
1,3,9,end,,,,,0,abort:conflict,)";
  CHECK(verdict(skew) == "pass");
  CHECK(verdict(with(skew, "abort:conflict,", "ok,6")) ==
        Says{{"commit not atomic", "ld (line 5", "commit, core 1's end (line 9", "end (line 8"}});
  CHECK(verdict(with(skew, "abort:conflict,", "ok,5")) == Says{{"not atomic", "No other order"}});

  const std::string_view plain_store = R"(
0,0,1,begin,,,,,1,ok,
0,1,2,ld,0x0,2,0x0,,1,ok,2
1,0,3,st,0x2,1,,0x1,0,ok,3
0,2,5,end,,,,,0,ok,5)";
  CHECK(verdict(plain_store) == "pass");
  CHECK(verdict(with(plain_store, "st,0x2", "st,0x1")) == Says{{"commit not atomic"}});
}

TEST_CASE("a doomed attempt may read an older snapshot, but never a mixture") {
  const std::string open = R"(
0,0,1,begin,,,,,1,ok,
1,0,1,begin,,,,,1,ok,
0,1,2,ld,0x0,4,0x0,,1,ok,2
1,1,2,st,0x0,8,,0x100000001,1,ok,2
1,2,5,end,,,,,0,ok,5
0,2,9,ld,0x4,4,0x0,,1,ok,9)";
  for (const std::string& rows : {open, open + "\n0,9,12,end,,,,,0,abort:conflict,"}) {
    CHECK(verdict(rows) == "pass");
    const Says mixture{{"opacity", "ld (line 7", "Earlier, core 0's ld (line 4", "end (line 6"}};
    CHECK(verdict(with(rows, "0x0,,1,ok,9", "0x1,,1,ok,9")) == mixture);
    CHECK(verdict(with(rows, "0x0,,1,ok,9", "0x1,,1,ok,5")) == mixture);
    CHECK(verdict(with(rows, "0x4,4,0x0", "0x0,4,0x1")) == Says{{"opacity", "same attempt"}});
    CHECK(verdict(with(rows, "0x4,4,0x0", "0x4,4,0x2")) == Says{{"wrong value", "line 7"}});
  }
}

TEST_CASE("a snapshot is no older than its attempt") {
  const std::string_view rows = R"(
1,0,1,st,0x0,4,,0x1,0,ok,5
0,2,5,begin,,,,,1,ok,
0,5,6,ld,0x0,4,0x0,,1,ok,6)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "ok,5", "ok,4")) == Says{{"wrong value", "since core 0's begin"}});
  CHECK(verdict(with(rows, "1,0,1,st", "0,0,1,st")) == Says{{"wrong value"}});
}

TEST_CASE("a transaction's last read and its commit may share a cycle") {
  CHECK(verdict(R"(
0,0,1,begin,,,,,1,ok,
0,1,2,fetchadd,0x0,4,0x0,0x1,1,ok,2
0,2,3,end,,,,,0,ok,2)") == "pass");
}

TEST_CASE("an sc in a transaction counts once that commits") {
  const std::string_view rows = R"(
0,0,1,ll,0x0,4,0x0,,0,ok,1
0,1,2,begin,,,,,1,ok,
1,0,3,st,0x0,4,,0x1,0,ok,3
0,2,4,sc,0x0,4,,0x2,1,ok,
0,4,5,end,,,,,0,abort:conflict,)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "abort:conflict,", "ok,5")) == Says{{"reservation", "line 4"}});
}

TEST_CASE("a child that ends without `performed` merges into its parent") {
  const std::string_view rows = R"(
0,0,1,begin,,,,,1,ok,
0,1,2,begin-open,,,,,2,ok,
0,2,3,st,0x0,4,,0x1,2,ok,3
0,3,4,end,,,,,1,ok,
1,0,5,ld,0x0,4,0x0,,0,ok,5
0,4,6,abort,,,,,0,abort:explicit,
0,6,7,st,0x0,4,,,0,abort:explicit,)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "0x0,,0,ok,5", "0x1,,0,ok,5")) == Says{{"had not committed"}});
  CHECK(verdict(with(rows, "open,,,,,2", "open,,,,,1")) == Says{{"depth 1, but must leave 2"}});
  CHECK(verdict(with(rows, "0x1,2,ok", "0x1,1,ok")) == Says{{"nesting", "line 4"}});
  CHECK(verdict(with(rows, "abort,,,,,0", "abort,,,,,1")) == Says{{"must leave 0"}});
  CHECK(verdict(with(rows, ",,,,,0,abort:explicit", ",,,,,1,ok")) == Says{{"was answered ok"}});
  CHECK(verdict(with(rows, "end,,,,,1", "logsize,,,,,2")) == Says{{"inside a transaction"}});
  CHECK(verdict("\n0,0,1,end,,,,,0,ok,1") == Says{{"nesting", "outside a transaction"}});
  CHECK(verdict("\n0,0,1,ld,0x0,4,,,0,abort:conflict,") == Says{{"aborted outside"}});
}

}  // namespace
}  // namespace atomesh::test
