// Histories of a user's testbench, which may reset the design, and may be cut short.
#include "tests/tb/check/histories.hpp"

namespace atomesh::test {
namespace {

constexpr std::string_view kResetInATransaction = R"(
0,0,1,st,0x100,4,,0x1,0,ok,1
0,1,2,begin,,,,,1,ok,
,5,5,reset,,,,,0,ok,
0,10,11,ld,0x100,4,0x1234,,0,ok,11
0,11,12,st,0x104,1,,0x56,0,ok,12
1,12,13,ld,0x100,8,0x123456abcdef,,0,ok,13
)";

TEST_CASE("a reset ends transactions, and then the first read of each byte decides its value") {
  CHECK(verdict(kResetInATransaction) == "pass");
  CHECK(verdict(with(kResetInATransaction, "0x123456ab", "0x123556ab")) == Says{{"wrong value"}});
  CHECK(verdict(with(kResetInATransaction, "0x123456ab", "0x123457ab")) == Says{{"wrong value"}});
  CHECK(verdict(
            with(kResetInATransaction, "ok,\n0,10", "ok,\n,0,0,init,0x100,4,,0x9,0,ok,0\n0,10")) ==
        Says{{"wrong value", "memory holds 0x9"}});
  CHECK_THROWS_WITH(verdict(with(kResetInATransaction, ",5,5,", ",1,1,")),
                    doctest::Contains("h:4: this row is out of order"));
}

TEST_CASE("the rows before a reset are checked up to the first effect that has no row") {
  constexpr std::string_view kRows = R"(
1,6,7,ld,0x100,4,0x1,,0,ok,7
,9,9,reset,,,,,0,ok,7
)";
  CHECK(verdict(kRows) == "pass");
  CHECK(verdict(with(kRows, "reset,,,,,0,ok,7", "reset,,,,,0,ok,8")) == Says{{"wrong value"}});
  CHECK(verdict(with(kRows, "reset,,,,,0,ok,7", "reset,,,,,0,ok,")) == Says{{"wrong value"}});
}

TEST_CASE("a history that says that it is incomplete is refused, with its reason") {
  CHECK_THROWS_WITH_AS(
      verdict("\nincomplete: in cycle 3, X on a port   \r\n0,0,1,membar,,,,,0,ok,"),
      "h:2: the history is incomplete: in cycle 3, X on a port", std::invalid_argument);
}

}  // namespace
}  // namespace atomesh::test
