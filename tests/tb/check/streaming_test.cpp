// How much memory the checker uses, and how soon it reports a violation.
#include <malloc.h>

#include "tb/check/checker.hpp"
#include "tb/check/journal.hpp"
#include "tests/tb/check/histories.hpp"
#include "tests/tb/check/reference_machine.hpp"

namespace atomesh::test {
namespace {

/// A word's load or store, which takes effect as it is answered.
tb::Row hit(tb::CoreId core, tb::Cycle cycle, tb::Op op, tb::Address address, tb::Value value,
            std::uint8_t depth = 0) {
  tb::Row row{core, cycle - 1, cycle, op, address, 4};
  (op == tb::Op::Load ? row.read : row.written) = value;
  row.depth = depth;
  row.performed = cycle;
  return row;
}

tb::Row begin_at(tb::CoreId core, tb::Cycle cycle) {
  return {.core = core, .issued = cycle - 1, .answered = cycle, .op = tb::Op::Begin, .depth = 1};
}

std::size_t heap_bytes() { return mallinfo2().uordblks + mallinfo2().hblkhd; }

/// Core 0 stores to a few words, in and out of transactions, until cycle `end`.
void churn(tb::Checker& checker, tb::Cycle start, tb::Cycle end) {
  for (tb::Cycle now = start; now < end; now += 4) {
    checker.add(hit(0, now, tb::Op::Store, static_cast<tb::Address>(now % 64 * 4 + 0x100), now));
    checker.add(begin_at(0, now + 1));
    checker.add(hit(0, now + 2, tb::Op::Store, 0x4, now, 1));
    checker.add({.issued = now + 2, .answered = now + 3, .op = tb::Op::End, .performed = now + 2});
    checker.settled(now + 4);
  }
}

/// Text that notes how much the heap has grown whenever more of it is read.
class WatchedText : public std::stringbuf {
 public:
  using std::stringbuf::stringbuf;

  std::size_t base = heap_bytes();
  std::size_t peak = base;

 protected:
  std::streamsize xsgetn(char* to, std::streamsize count) override {
    peak = std::max(peak, heap_bytes());
    return std::stringbuf::xsgetn(to, count);
  }
};

TEST_CASE("a violation is reported once all rows of its cycle are in") {
  tb::Checker checker;
  checker.initial(0x0, 1);
  checker.add(hit(0, 5, tb::Op::Load, 0x0, 2));
  checker.add(hit(0, 6, tb::Op::Load, 0x0, 1));
  checker.settled(5);
  CHECK_THROWS_WITH_AS(checker.settled(6), doctest::Contains("ld (line 3, cycle 5)"), tb::Wrong);
}

TEST_CASE("rows must come in order, and none may take effect in a cycle that has been checked") {
  tb::Checker checker;
  checker.add(hit(1, 5, tb::Op::Load, 0x0, 0));
  const doctest::Contains unsorted("rows out of order");
  CHECK_THROWS_WITH(checker.add(hit(2, 4, tb::Op::Load, 0x0, 0)), unsorted);
  CHECK_THROWS_WITH(checker.add(hit(0, 5, tb::Op::Load, 0x0, 0)), unsorted);
  checker.settled(9);
  CHECK_THROWS_WITH(checker.add(hit(1, 8, tb::Op::Load, 0x0, 0)),
                    doctest::Contains("before 9 had been checked"));
  CHECK_THROWS_WITH(checker.initial(0x0, 1), doctest::Contains("before all requests"));
}

TEST_CASE("the final words are the touched ones whose committed value is known") {
  tb::Checker checker;
  checker.initial(0x3ffffffc, 9);
  checker.add(hit(0, 1, tb::Op::Store, 0x20, 1));
  checker.add(hit(1, 1, tb::Op::Store, 0x20, 2));
  checker.add(hit(0, 2, tb::Op::Store, 0x10, 3));
  checker.add(begin_at(0, 3));
  checker.add(hit(0, 4, tb::Op::Store, 0x8, 4, 1));
  checker.finish();
  std::vector<tb::Word> found;
  for (const auto& word : checker.final_words())
    found.insert(found.end(), {word.address, word.value});
  CHECK(found == std::vector<tb::Word>{0x8, 0, 0x10, 3, 0x3ffffffc, 9});
}

TEST_CASE("memory does not grow with the length of a run") {
  tb::Checker checker;
  churn(checker, 1, 10001);
  const std::size_t before = heap_bytes();
  churn(checker, 10001, 400001);
  CHECK(heap_bytes() < before + 65536);
}

TEST_CASE("a long transaction keeps the journal bounded, and its reads are still checked") {
  constexpr tb::Cycle kBeyondReach = 4 * tb::check::Journal::kReach + 1;
  tb::Checker checker;
  checker.add(begin_at(1, 1));
  checker.add(hit(1, 2, tb::Op::Load, 0x4, 0, 1));
  churn(checker, 5, kBeyondReach);
  const std::size_t before = heap_bytes();
  churn(checker, kBeyondReach, 2 * kBeyondReach - 1);
  CHECK(heap_bytes() < before + 65536);

  SUBCASE("of a word that has been written meanwhile") {
    checker.add(hit(1, 2 * kBeyondReach, tb::Op::Load, 0x104, 0xbad, 1));
    CHECK_THROWS_WITH(checker.finish(), doctest::Contains("no snapshot found: core 1's ld"));
  }
  SUBCASE("of one that has not") {
    checker.add(hit(1, 2 * kBeyondReach, tb::Op::Load, 0x8, 0, 1));
    checker.add(hit(1, 2 * kBeyondReach + 1, tb::Op::Load, 0x0, 1, 1));
    CHECK_THROWS_WITH(checker.finish(), doctest::Contains("read 0x1 at 0x0,"));
  }
}

TEST_CASE("a transaction of any age may read a snapshot that is still in the journal") {
  constexpr tb::Cycle kLate = 4 * tb::check::Journal::kReach + 1;
  tb::Checker checker;
  checker.add(begin_at(1, 1));
  checker.add(hit(1, 2, tb::Op::Load, 0x0, 0, 1));
  churn(checker, 5, kLate);
  checker.add(hit(0, kLate, tb::Op::Store, 0x8, 7));
  checker.add(hit(1, kLate + 1, tb::Op::Load, 0x8, 0, 1));
  CHECK_NOTHROW(checker.finish());
}

TEST_CASE("a core's very late row is checked in order, without holding the file in memory") {
  const auto history = [](tb::Cycle performed, tb::Value read) {
    constexpr tb::Cycle kLast = 100000;
    Rows rows{hit(1, 1, tb::Op::Load, 0x0, 0)};
    for (tb::Cycle now = 2; now < kLast; now += 2)
      rows.push_back(hit(0, now, tb::Op::Store, 0, now));
    rows.push_back(hit(1, kLast, tb::Op::Load, 0x0, read));
    rows.back().issued = 1;
    rows.back().performed = performed;
    return as_csv(rows);
  };
  WatchedText text(history(99999, 99998));
  std::istream in(&text);
  CHECK(tb::check_file(in, "h").requests == 50001);
  CHECK(text.peak - text.base < 2000000);

  std::istringstream early(history(11, 10));
  CHECK_NOTHROW(tb::check_file(early, "h"));
  std::istringstream wrong(history(11, 99998));
  CHECK_THROWS_AS(tb::check_file(wrong, "h"), tb::Wrong);
}

}  // namespace
}  // namespace atomesh::test
