// A table is accepted only if exactly one row matches each case.
#include "gen/table/table.hpp"

#include <stdexcept>
#include <string>

#include <doctest/doctest.h>

namespace atomesh::test {
namespace {

constexpr gen::State kShut{"Shut", 0};
constexpr gen::State kOpen{"Open", 1};
constexpr gen::State kAjar{"Ajar", 1};
constexpr gen::Event kPush{"Push"};
constexpr gen::Event kKick{"Kick"};
constexpr gen::Predicate kLocked{"locked"};
constexpr gen::Predicate kStuck{"stuck"};
constexpr gen::Action kRing{"bell", "Ring"};
constexpr gen::Action kBuzz{"bell", "Buzz"};

gen::Rows door() {
  return {
      {.name = "opens", .in = {kShut}, .on = {kPush}, .when = !kLocked && !kStuck, .next = kOpen},
      {.name = "jams", .in = {kShut}, .on = {kPush}, .when = !kLocked && kStuck, .stall = true},
      {.name = "rings", .in = {kShut}, .on = {kPush}, .when = kLocked, .then = {kRing}},
      {.name = "open_door", .in = {kOpen}, .on = {kPush}, .impossible = "nothing to push"}};
}

std::string verdict(const gen::Rows& rows, const gen::Domain& domain = {{kShut, kOpen}, {kPush}}) {
  try {
    const gen::Table table("door", {{kPush, kKick}, {kLocked, kStuck}, {kRing, kBuzz}}, domain,
                           rows);
    return "accepted";
  } catch (const std::logic_error& error) {
    return error.what();
  }
}

TEST_CASE("a table with one row for each case is accepted") {
  CHECK(verdict(door()) == "accepted");
}

TEST_CASE("a gap is refused, and named") {
  gen::Rows rows = door();
  rows.erase(rows.begin() + 1);
  CHECK(verdict(rows) == "table door: no row for Push in Shut, !locked, stuck");
  CHECK(verdict(door(), {{kShut, kOpen}, {kPush, kKick}}) == "table door: no row for Kick in Shut");
}

TEST_CASE("an overlap is refused, and named") {
  gen::Rows rows = door();
  rows[1].when = kStuck;
  CHECK(verdict(rows) == "table door: rows jams and rings both match Push in Shut, locked, stuck");
}

TEST_CASE("a malformed row is refused") {
  const auto with = [](const auto& change) {
    gen::Rows rows = door();
    change(rows[2]);
    return verdict(rows);
  };
  CHECK(with([](gen::Row& row) { row.name = "opens"; }).ends_with("two rows are named opens"));
  CHECK(with([](gen::Row& row) { row.then = {kRing, kBuzz}; }).ends_with("uses a resource twice"));
  CHECK(with([](gen::Row& row) {
          row.when = kLocked && !kLocked;
        }).ends_with("tests a predicate twice"));
  CHECK(with([](gen::Row& row) { row.stall = true; }).ends_with("a stall or impossible"));
  CHECK(with([](gen::Row& row) { row.on = {}; }).ends_with("has no state or no event"));
  CHECK(with([](gen::Row& row) { row.next = kAjar; }).ends_with("the protocol does not have"));
}

TEST_CASE("two states of one protocol cannot share a code") {
  CHECK(verdict(door(), {{kShut, kOpen, kAjar}, {kPush}}) == "table door: Ajar shares its code");
}

}  // namespace
}  // namespace atomesh::test
