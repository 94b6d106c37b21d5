// Rows of several cores that take effect in one cycle.
#include <fmt/core.h>

#include "tests/tb/check/histories.hpp"

namespace atomesh::test {
namespace {

TEST_CASE("a load may come before or after a store of its cycle") {
  const std::string_view rows = R"(
0,0,5,ld,0x0,4,0x1,,0,ok,5
1,0,5,st,0x0,4,,0x1,0,ok,5
2,0,5,ld,0x0,4,0x0,,0,ok,5)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "4,0x0", "4,0x2")) == Says{{"line 4", "No other order"}});
}

TEST_CASE("atomics of one cycle must form a chain") {
  const std::string_view rows = R"(
0,0,5,swap,0x0,4,0x0,0x3,0,ok,5
1,0,5,swap,0x0,4,0x1,0x0,0,ok,5
2,0,5,swap,0x0,4,0x0,0x1,0,ok,5
0,5,6,ld,0x0,4,0x3,,0,ok,6)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "0x1,0x0", "0x1,0x2")) == Says{{"wrong value", "No other order"}});
  CHECK(verdict(with(rows, "4,0x3", "4,0x1")) == Says{{"wrong value", "line 5"}});
}

TEST_CASE("only one of two sc in a cycle succeeds") {
  const std::string_view rows = R"(
0,0,1,ll,0x0,4,0x0,,0,ok,1
1,0,1,ll,0x0,4,0x0,,0,ok,1
0,1,2,sc,0x0,4,,,0,ok,2
1,1,2,sc,0x0,4,,0x1,0,ok,2)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "4,,,0", "4,,0x1,0")) == Says{{"reservation", "line 4", "line 5"}});
}

TEST_CASE("either of two stores in a cycle may be the last, but all must agree on which") {
  const std::string_view rows = R"(
0,0,5,st,0x0,4,,0x1,0,ok,5
1,0,5,st,0x0,4,,0x2,0,ok,5
2,0,6,ld,0x0,4,0x1,,0,ok,6)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "4,0x1", "4,0x2")) == "pass");
  CHECK(verdict(with(rows, "4,0x1", "4,0x0")) == Says{{"wrong value", "memory holds 0x??"}});
  CHECK(verdict(std::string(rows) + "\n3,0,7,ld,0x0,4,0x2,,0,ok,7") == Says{{"holds 0x1"}});
}

TEST_CASE("within a cycle, loads pass their core's stores, but not its fences") {
  const std::string_view rows = R"(
0,0,1,st,0x0,4,,0x1,0,ok,5
1,0,1,st,0x4,4,,0x1,0,ok,5
0,1,5,validate,,,,,0,ok,
1,1,5,membar,,,,,0,ok,
0,5,6,ld,0x4,4,0x0,,0,ok,5
1,5,6,ld,0x0,4,0x0,,0,ok,5)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "validate", "membar")) == Says{{"wrong value", "No other order"}});
}

TEST_CASE("within a cycle, a core's stores keep their order, and so do its loads") {
  const std::string_view rows = R"(
0,0,1,st,0x0,4,,0x1,0,ok,5
0,1,2,st,0x4,4,,0x1,0,ok,5
1,0,5,ld,0x4,4,0x1,,0,ok,5
1,5,6,ld,0x0,4,0x1,,0,ok,5)";
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "0x4,4,0x1", "0x4,4,0x0")) == "pass");
  CHECK(verdict(with(rows, "0x0,4,0x1", "0x0,4,0x0")) == Says{{"wrong value", "line 5"}});
}

TEST_CASE("a thousand atomics in one cycle are put in order") {
  std::string rows;
  for (unsigned core = 0; core < 1024; ++core) {
    const unsigned place = core * 389 % 1024;
    rows += fmt::format("\n{},0,1,fetchadd,0x0,4,{:#x},{:#x},0,ok,1", core, place, place + 1);
  }
  CHECK(verdict(rows) == "pass");
  CHECK(verdict(with(rows, "0x200,0x201", "0x1ff,0x201")) == Says{{"wrong value"}});
}

TEST_CASE("a cycle with too many possible orders to search fails the check") {
  std::string rows = "\n0,0,1,ld,0x0,4,0x99,,0,ok,1";
  for (unsigned core = 1; core < 30; ++core) {
    rows += fmt::format("\n{},0,1,st,0x0,4,,{:#x},0,ok,1", core, core);
  }
  CHECK(verdict(rows) == Says{{"no order found", "one of 30"}});
}

}  // namespace
}  // namespace atomesh::test
