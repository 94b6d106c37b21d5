// Generated histories pass. A mutated one fails exactly if a brute-force check finds it illegal.
#include <set>

#include "tests/tb/check/histories.hpp"
#include "tests/tb/check/oracle.hpp"

namespace atomesh::test {
namespace {

/// Small changes to a row's values and to its performed cycle. The new cycle is odd, so no other
/// row shares it.
Rows mutants_of(const tb::Row& row) {
  Rows mutants;
  const tb::Value ones = 0x0101010101010101U >> (64 - 8 * std::max<unsigned>(row.size, 1));
  for (const auto column : {&tb::Row::read, &tb::Row::written}) {
    const std::optional<tb::Value> value = row.*column;
    if (!value || (row.op == tb::Op::Ldstub && column == &tb::Row::written)) continue;
    for (const tb::Value other : {*value ^ 1, *value ^ ones, *value ^ (2 * ones), tb::Value{0}}) {
      if (other != *value) mutants.emplace_back(row).*column = other;
    }
  }
  if (row.op == tb::Op::Release) mutants.emplace_back(row).address ^= 8;
  if (!row.performed) return mutants;
  const tb::Cycle cycle = *row.performed;
  for (const tb::Cycle other : {row.issued - 1, row.issued + 1, row.answered - 1, row.answered + 1,
                                cycle - 5, cycle + 5, cycle + 41}) {
    if (other <= cycle + 41) mutants.emplace_back(row).performed = other;
  }
  if (row.op == tb::Op::Store) mutants.emplace_back(row).performed.reset();
  return mutants;
}

TEST_CASE("legal histories pass, online or from a file") {
  for (unsigned seed = 1; seed <= 300; ++seed) {
    CAPTURE(seed);
    const Rows rows = legal_history({.seed = seed,
                                     .cores = 1 + seed % 7,
                                     .bytes = 8 + 8 * (seed % 5),
                                     .rows = seed % 50 < 2 ? 10000U : 500U,
                                     .ties = seed % 4 != 0,
                                     .nesting = seed % 3 == 0,
                                     .releases = seed % 11 < 4});
    REQUIRE(online_verdict(rows) == "pass");
    const std::string csv = as_csv(rows);
    REQUIRE(verdict(csv.substr(csv.find('\n'))) == "pass");
  }
}

TEST_CASE("the checker and brute force agree on every mutant") {
  std::set<std::string> rules;
  for (unsigned seed = 1; seed <= 90; ++seed) {
    Rows rows = legal_history({.seed = seed,
                               .bytes = 8 + 8 * (seed % 2),
                               .rows = 60,
                               .nesting = seed > 30 && seed <= 80,
                               .releases = seed > 60});
    REQUIRE(is_legal(rows));
    for (tb::Row& row : rows) {
      const tb::Row original = row;
      for (const tb::Row& mutant : mutants_of(original)) {
        row = mutant;
        const std::string found = online_verdict(rows);
        INFO("seed ", seed, ", line ", &row - rows.data() + 2, ": ", found, "\n", as_csv(rows));
        REQUIRE((found == "pass") == is_legal(rows));
        rules.insert(found.substr(0, found.find(':')));
      }
      row = original;
    }
  }
  CHECK(rules == std::set<std::string>{"commit not atomic", "fence", "opacity",
                                       "own write not seen", "pass", "real time", "reservation",
                                       "store order", "wrong value"});
}

TEST_CASE("a value that nobody wrote is found also among rows that share a cycle") {
  for (unsigned seed = 1; seed <= 40; ++seed) {
    CAPTURE(seed);
    Rows rows = legal_history({.seed = seed, .cores = 5, .ties = true, .nesting = seed % 2 == 0});
    for (tb::Row& row : rows) {
      const std::optional<tb::Value> read = row.read;
      if (!read) continue;
      row.read = (*read & ~tb::Value{0xff}) | kUnusedByte;
      INFO("line ", &row - rows.data() + 2, "\n", as_csv(rows));
      REQUIRE(online_verdict(rows) != "pass");
      row.read = read;
    }
  }
}

}  // namespace
}  // namespace atomesh::test
