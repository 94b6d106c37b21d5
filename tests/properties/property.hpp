// RapidCheck within doctest, and the generators that all properties share.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <doctest/doctest.h>
#include <rapidcheck.h>

/// A test case whose body is tried on many values, and whose failure is shrunk.
#define PROPERTY(claim) PROPERTY_AS(DOCTEST_ANONYMOUS(property_), claim)
#define PROPERTY_AS(body, claim)                       \
  void body();                                         \
  TEST_CASE(claim) { CHECK(holds((claim), &(body))); } \
  void body()

namespace atomesh::test {

/// The values are the same in each run, unless RC_PARAMS is set: "seed=7 max_success=10000".
bool holds(const std::string& claim, void (*property)());

// These work only inside a property. Each shrinks towards its first choice.

/// Any number below `limit`, all as likely.
std::size_t below(std::size_t limit);
inline bool one_in(std::size_t chances) { return below(chances) == chances - 1; }

/// Any number in the range, most often at or next to an end or a power of two.
std::uint64_t between(std::uint64_t least, std::uint64_t most);

template <typename T>
T any_of(const std::vector<T>& choices) {
  return choices[below(choices.size())];
}
std::string any_text(const std::vector<std::string>& choices);

std::string any_bytes();
std::string in_any_case(std::string text);

/// `text` with a few bytes changed, stretches cut out or repeated, and `pieces` put in.
std::string damaged(std::string text, const std::vector<std::string>& pieces);

/// Whether a message opens with "NAME:LINE: ", for a line that `text` has or the one after.
bool points_into(std::string_view message, std::string_view name, std::string_view text);

}  // namespace atomesh::test
